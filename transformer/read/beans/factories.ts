import type TS from 'typescript';
import { invalidArgument, invalidComponent } from '../../diagnostics/catalogue.js';
import type { Callback, Component } from '../../model/component.js';
import { findAnnotation, memberName, type Annotation } from '../decorators/annotations.js';
import { argumentOf, Unreadable, type Given } from '../decorators/arguments.js';
import { hasModifier, locate, remembered, type Reader } from '../reader.js';
import { referenceTo } from '../source/references.js';
import { classOrInterface, instanceType, lineageOf, supertypesOf, unionMembersOf } from '../types/declared-types.js';
import { inheritedBindings } from '../types/markers.js';
import { callbackOf, disposerOf, mayBeAsync, signaturesOf } from './callbacks.js';
import { injectionPoints } from './injection-points.js';
import { readMembers } from './members.js';
import { readProcessor } from './processors.js';
import { readTraits } from './traits.js';

/** A `@Bean` method of one class, its own or inherited. */
export interface FactoryMethod {
  readonly name: string;
  readonly holder: TS.ClassLikeDeclaration;
  /** The declaration that has the annotation. */
  readonly node: TS.ClassElement;
  readonly annotation: Annotation;
  readonly isStatic: boolean;
  readonly signatures: readonly TS.Signature[];
  /** What it returns, awaited. */
  readonly type: TS.Type;
}

export const factoriesOf = remembered((reader, holder: TS.ClassLikeDeclaration): FactoryMethod[] => {
  const { ts, checker } = reader;
  const found = new Map<string, FactoryMethod>();
  for (const node of lineageOf(reader, holder).flatMap(({ members }) => members)) {
    const annotation = findAnnotation(reader, [node], 'Bean');
    const name = memberName(reader, node);
    if (!annotation || name === undefined || found.has(name)) continue;
    const isStatic = hasModifier(reader, node, ts.ModifierFlags.Static);
    const own = instanceType(reader, holder);
    const signatures = signaturesOf(reader, (isStatic ? checker.getTypeOfSymbol(own.symbol) : own).getProperty(name));
    const returned = signatures[0]?.getReturnType() ?? checker.getAnyType();
    found.set(name, {
      name,
      holder,
      node,
      annotation,
      isStatic,
      signatures,
      type: checker.getAwaitedType(returned) ?? returned,
    });
  }
  return [...found.values()];
});

/** The class that a `@Bean` method returns, and its superclasses. */
export function resultLineageOf(reader: Reader, { type }: FactoryMethod): TS.ClassLikeDeclaration[] {
  const declaration = classOrInterface(reader, type)?.symbol.declarations?.find(reader.ts.isClassLike);
  return declaration ? lineageOf(reader, declaration) : [];
}

/** @throws Unreadable */
export function readFactory(reader: Reader, method: FactoryMethod, holder: Component): Component {
  const { ts, checker } = reader;
  const { node, type, isStatic, signatures } = method;
  const anchor = node.name ?? node;
  const location = locate(reader, anchor);
  const label = `${holder.label}.${method.name}`;
  const vague = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.VoidLike | ts.TypeFlags.Null;
  if (unionMembersOf(type).some(({ flags }) => flags & vague)) {
    throw new Unreadable(invalidComponent.badResult(location, label, checker.typeToString(type)));
  }

  const options = argumentOf(reader, method.annotation).options(['name', 'initMethod', 'destroyMethod'], 'name');
  const name = options.name.string() || undefined;
  const traits = readTraits(reader, [node], () => [type]);
  const lineage = resultLineageOf(reader, method);
  const members = readMembers(reader, type, lineage);
  const inferred = (): Callback | undefined =>
    callbackOf(reader, type, 'close') ?? callbackOf(reader, type, 'shutdown') ?? disposerOf(reader, type);
  const init = namedCallback(reader, type, options.initMethod, 'initMethod');
  const destroy =
    options.destroyMethod.value === undefined
      ? inferred()
      : namedCallback(reader, type, options.destroyMethod, 'destroyMethod');
  const bindings = inheritedBindings(reader, lineageOf(reader, method.holder));
  const isLazyByHolder = traits.scope === 'singleton' && holder.scope === 'lazy';
  return {
    ...traits,
    scope: isLazyByHolder ? 'lazy' : traits.scope,
    id: `${holder.id}.${method.name}`,
    name: name ?? method.name,
    hasExplicitName: name !== undefined,
    label,
    location,
    class: holder.class,
    file: holder.file,
    factory: {
      holder: holder.id,
      isStatic,
      isAsync: signatures.some((signature) => mayBeAsync(reader, signature.getReturnType())),
      result:
        type.getSymbol()?.valueDeclaration && classOrInterface(reader, type)
          ? referenceTo(reader, type.symbol)
          : undefined,
    },
    types: supertypesOf(reader, type),
    constructors: signatures.map((signature) => ({
      method: method.name,
      mark: undefined,
      isPublic: true,
      parameters: injectionPoints(reader, signature, { bindings, anchor }),
      location,
    })),
    args: [],
    autowire: true,
    injections: members.injections,
    init: including(members.init, init),
    destroy: including(members.destroy, destroy),
    processor: readProcessor(reader, type),
    controller: undefined,
    interceptor: undefined,
    errorHandlers: [],
    isAdvice: false,
    isMessageConverter: false,
    readsBody: false,
  };
}

const including = (callbacks: readonly Callback[], last: Callback | undefined): readonly Callback[] =>
  last && !callbacks.some(({ method }) => method === last.method) ? [...callbacks, last] : callbacks;

function namedCallback(reader: Reader, type: TS.Type, given: Given, option: string): Callback | undefined {
  const name = given.string();
  const callback = name ? callbackOf(reader, type, name) : undefined;
  if (!name || callback) return callback;
  const known = type.getProperties().map((property) => property.name);
  throw new Unreadable(
    invalidArgument.noSuchCallback(given.location, option, name, reader.checker.typeToString(type), known),
  );
}

/** Spring turns such a call into a lookup, by a proxy. Here the method would simply run again. */
export function reportDirectCalls(reader: Reader, holder: TS.ClassLikeDeclaration): void {
  const { ts } = reader;
  const isShared = ({ node }: FactoryMethod): boolean => {
    const scope = findAnnotation(reader, [node], 'Scope');
    return !scope || argumentOf(reader, scope).value !== 'prototype';
  };
  const names = new Set(
    factoriesOf(reader, holder)
      .filter(isShared)
      .map(({ name }) => name),
  );
  const visit = (node: TS.Node): void => {
    if (
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      names.has(node.expression.name.text)
    ) {
      const { expression: target, name } = node.expression;
      const isOwn = target.kind === ts.SyntaxKind.ThisKeyword || target.getText() === holder.name?.text;
      if (isOwn) reader.report(invalidComponent.calledDirectly(locate(reader, node), name.text));
    }
    ts.forEachChild(node, visit);
  };
  if (names.size > 0) lineageOf(reader, holder).forEach(visit);
}
