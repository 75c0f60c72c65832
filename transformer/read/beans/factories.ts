import type TS from 'typescript';
import { idleDecorator, invalidArgument, invalidComponent } from '../../diagnostics/catalogue.js';
import type { Callback, Component } from '../../model/component.js';
import { findDecoratorUse, memberName, type DecoratorUse } from '../decorators/decorator-uses.js';
import { argumentOf, Unreadable, type DecoratorArgument } from '../decorators/arguments.js';
import { readFactoryCode } from '../errors/bean-code.js';
import { hasModifier, locate, memoized, type Reader } from '../reader.js';
import { referenceTo } from '../source/references.js';
import { classOrInterface, instanceType, lineageOf, supertypesOf, unionMembersOf } from '../types/declared-types.js';
import { inheritedBindings } from '../types/markers.js';
import { callbackOf, disposerOf, mayBeAsync, signaturesOf } from './callbacks.js';
import { injectionPoints } from './injection-points.js';
import { readMembers } from './members.js';
import { readProcessor } from './processors.js';
import { readRequiredMembers } from './required-members.js';
import { readBeanAttributes } from './attributes.js';
import { readAnnotatedMethods } from '../annotations/methods.js';
import { readEnvelope } from '../web/body-advice.js';
import { readSecuritySchemes } from '../web/security-schemes.js';

/** A `@Bean` method of one class, its own or inherited. */
export interface FactoryMethod {
  readonly name: string;
  readonly declaringClass: TS.ClassLikeDeclaration;
  /** The declaration that has the `@Bean` decorator. */
  readonly node: TS.ClassElement;
  readonly decoratorUse: DecoratorUse;
  readonly isStatic: boolean;
  readonly signatures: readonly TS.Signature[];
  /** What it returns, awaited. */
  readonly type: TS.Type;
}

export const factoriesOf = memoized((reader, factoryBean: TS.ClassLikeDeclaration): FactoryMethod[] => {
  const { ts, checker } = reader;
  const found = new Map<string, FactoryMethod>();
  for (const node of lineageOf(reader, factoryBean).flatMap(({ members }) => members)) {
    const decoratorUse = findDecoratorUse(reader, [node], 'Bean');
    const name = memberName(reader, node);
    if (!decoratorUse || name === undefined || found.has(name)) continue;
    const isStatic = hasModifier(reader, node, ts.ModifierFlags.Static);
    const own = instanceType(reader, factoryBean);
    const signatures = signaturesOf(reader, (isStatic ? checker.getTypeOfSymbol(own.symbol) : own).getProperty(name));
    const returned = signatures[0]?.getReturnType() ?? checker.getAnyType();
    found.set(name, {
      name,
      declaringClass: factoryBean,
      node,
      decoratorUse,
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

/** A type with both `shutdown` and `quit` is a client such as Redis's, whose `shutdown` would stop its server. */
function inferredDestroyOf(reader: Reader, type: TS.Type): Callback | undefined {
  const named = (name: string): Callback | undefined => callbackOf(reader, type, name);
  const shutdown = named('shutdown');
  const quit = shutdown && named('quit');
  return named('close') ?? (quit ? (named('disconnect') ?? quit) : shutdown) ?? disposerOf(reader, type);
}

/** @throws Unreadable */
export function readFactory(reader: Reader, method: FactoryMethod, factoryBean: Component): Component {
  const { ts, checker } = reader;
  const { node, type, isStatic, signatures } = method;
  const anchor = node.name ?? node;
  const location = locate(reader, anchor);
  const label = `${factoryBean.label}.${method.name}`;
  const vague = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.VoidLike | ts.TypeFlags.Null;
  if (unionMembersOf(type).some(({ flags }) => flags & vague)) {
    throw new Unreadable(invalidComponent.badResult(location, label, checker.typeToString(type)));
  }

  const options = argumentOf(reader, method.decoratorUse).options(['name', 'initMethod', 'destroyMethod'], 'name');
  const name = options.name.string() || undefined;
  const attributes = readBeanAttributes(reader, [node], () => [type]);
  const lineage = resultLineageOf(reader, method);
  const members = readMembers(reader, type, lineage);
  const init = namedCallback(reader, type, options.initMethod, 'initMethod');
  const destroy =
    options.destroyMethod.value === undefined
      ? inferredDestroyOf(reader, type)
      : namedCallback(reader, type, options.destroyMethod, 'destroyMethod');
  if (attributes.scope === 'prototype' && destroy && options.destroyMethod.value !== undefined)
    reader.report(idleDecorator.prototypeCallback(location, label, destroy.method));
  const bindings = inheritedBindings(reader, lineageOf(reader, method.declaringClass));
  const isLazyByHolder = attributes.scope === 'singleton' && factoryBean.scope === 'lazy';
  return {
    ...attributes,
    scope: isLazyByHolder ? 'lazy' : attributes.scope,
    securitySchemes: readSecuritySchemes(reader, [node, ...lineage]),
    id: `${factoryBean.id}.${method.name}`,
    name: name ?? method.name,
    hasExplicitName: name !== undefined,
    label,
    location,
    class: factoryBean.class,
    file: factoryBean.file,
    factory: {
      factoryBeanId: factoryBean.id,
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
      autowired: undefined,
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
    methods: readAnnotatedMethods(reader, type, lineage, lineage[0]?.name?.text ?? label),
    aspect: undefined,
    controller: undefined,
    interceptor: undefined,
    errorHandlers: [],
    isControllerAdvice: false,
    isMessageConverter: false,
    envelope: readEnvelope(reader, type, lineage, { label, location }),
    readsBody: false,
    code: readFactoryCode(reader, node, type),
    requiredMembers: readRequiredMembers(reader, type),
  };
}

const including = (callbacks: readonly Callback[], last: Callback | undefined): readonly Callback[] =>
  last && !callbacks.some(({ method }) => method === last.method) ? [...callbacks, last] : callbacks;

function namedCallback(
  reader: Reader,
  type: TS.Type,
  argument: DecoratorArgument,
  option: string,
): Callback | undefined {
  const name = argument.string();
  const callback = name ? callbackOf(reader, type, name) : undefined;
  if (!name || callback) return callback;
  const known = type.getProperties().map((property) => property.name);
  throw new Unreadable(
    invalidArgument.noSuchCallback(argument.location, option, name, reader.checker.typeToString(type), known),
  );
}

/**
 * Reports direct calls of `@Bean` methods. Spring's proxy turns those into lookups; here the method would run again.
 */
export function reportDirectCalls(reader: Reader, factoryBean: TS.ClassLikeDeclaration): void {
  const { ts } = reader;
  const isShared = ({ node }: FactoryMethod): boolean => {
    const scope = findDecoratorUse(reader, [node], 'Scope');
    return !scope || argumentOf(reader, scope).value !== 'prototype';
  };
  const names = new Set(
    factoriesOf(reader, factoryBean)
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
      const isOwn = target.kind === ts.SyntaxKind.ThisKeyword || target.getText() === factoryBean.name?.text;
      if (isOwn) reader.report(invalidComponent.calledDirectly(locate(reader, node), name.text));
    }
    ts.forEachChild(node, visit);
  };
  if (names.size > 0) lineageOf(reader, factoryBean).forEach(visit);
}
