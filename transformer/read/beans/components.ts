import { posix } from 'node:path';
import type TS from 'typescript';
import { invalidArgument, invalidComponent } from '../../diagnostics/catalogue.js';
import type { Component, ExplicitArgument } from '../../model/component.js';
import type { ValueRef } from '../../model/source.js';
import { declaredByPrewire } from '../../model/types.js';
import { decoratorUsesOf, findDecoratorUse } from '../decorators/decorator-uses.js';
import { Unreadable, type DecoratorArgument } from '../decorators/arguments.js';
import { stereotypeOptions } from '../decorators/stereotypes.js';
import { readClassCode } from '../errors/bean-code.js';
import { hasModifier, locate, type Reader } from '../reader.js';
import { exportsOf } from '../source/exports.js';
import { moduleOf } from '../source/output.js';
import { NAMING_STEREOTYPES } from '../source/vocabulary.js';
import { identify, instanceType, lineageOf, supertypesOf } from '../types/declared-types.js';
import { readEnvelope } from '../web/body-advice.js';
import { readsRequestBody } from '../web/body-readers.js';
import { readController } from '../web/controllers.js';
import { readErrorHandlers } from '../web/error-handlers.js';
import { disposerOf } from './callbacks.js';
import { readConstructors } from './constructors.js';
import { readMembers } from './members.js';
import { readProcessor } from './processors.js';
import { readRequiredMembers } from './required-members.js';
import { readBeanAttributes } from './attributes.js';
import { readAspect } from '../annotations/aspects.js';
import { readAnnotatedMethods } from '../annotations/methods.js';
import { readInterceptor } from '../web/interceptors.js';

/** A class without a name is named after its file. */
export function labelOf(declaration: TS.ClassLikeDeclaration): string {
  return declaration.name?.text ?? posix.basename(declaration.getSourceFile().fileName).replace(/\.[^.]+$/, '');
}

export const defaultName = (label: string): string => label.replace(/^./u, (first) => first.toLowerCase());

/** @throws Unreadable */
export function readComponent(reader: Reader, declaration: TS.ClassLikeDeclaration): Component {
  const label = labelOf(declaration);
  const value = importable(reader, declaration);
  const lineage = lineageOf(reader, declaration);
  const stereotypes = decoratorUsesOf(reader, declaration)
    .filter(({ name }) => NAMING_STEREOTYPES.includes(name))
    .map((decoratorUse) => stereotypeOptions(reader, decoratorUse));
  const option = (key: 'name' | 'args' | 'autowire'): DecoratorArgument | undefined =>
    stereotypes.map((options) => options[key]).find((argument) => argument.value !== undefined);

  const name = option('name')?.string() || undefined;
  const autowire = option('autowire');
  if (autowire && autowire.value !== 'constructor') autowire.reject("'constructor'");
  const type = instanceType(reader, declaration);
  const members = readMembers(reader, type, lineage);
  const types = supertypesOf(reader, type);
  const interceptor = readInterceptor(reader, declaration);
  const isGuard =
    interceptor !== undefined || types.some((one) => one.declaration === declaredByPrewire('ArgumentResolver'));
  const location = locate(
    reader,
    declaration.name ?? decoratorUsesOf(reader, declaration)[0]?.decorator ?? declaration,
  );
  return {
    id: identify(reader, type.symbol),
    name: name ?? defaultName(label),
    hasExplicitName: name !== undefined,
    label,
    location,
    class: value,
    types,
    ...readBeanAttributes(reader, lineage, () => contractsOf(reader, declaration)),
    ...members,
    destroy: members.destroy.length > 0 ? members.destroy : [disposerOf(reader, type) ?? []].flat(),
    file: declaration.getSourceFile().fileName,
    factory: undefined,
    processor: readProcessor(reader, type),
    constructors: readConstructors(reader, declaration as TS.ClassDeclaration),
    args: readArgs(option('args')),
    autowire: autowire !== undefined,
    methods: readAnnotatedMethods(reader, type, lineage, label),
    aspect: readAspect(reader, declaration, label),
    controller: readController(reader, lineage, label),
    interceptor,
    errorHandlers: readErrorHandlers(reader, lineage, label),
    isControllerAdvice: findDecoratorUse(reader, [declaration], 'ControllerAdvice') !== undefined,
    isMessageConverter: findDecoratorUse(reader, [declaration], 'MessageConverter') !== undefined,
    envelope: readEnvelope(reader, type, lineage, { label, location }),
    readsBody: isGuard && readsRequestBody(reader, lineage),
    code: readClassCode(reader, declaration),
    requiredMembers: readRequiredMembers(reader, type),
  };
}

/** The interfaces that a class implements and the abstract class that it extends, or else the class itself. */
function contractsOf(reader: Reader, declaration: TS.ClassLikeDeclaration): TS.Type[] {
  const { ts, checker } = reader;
  const [, base] = lineageOf(reader, declaration);
  const isAbstract = base !== undefined && hasModifier(reader, base, ts.ModifierFlags.Abstract);
  const clauses =
    declaration.heritageClauses?.filter(({ token }) => token === ts.SyntaxKind.ImplementsKeyword || isAbstract) ?? [];
  const contracts = clauses.flatMap(({ types }) => types.map((node) => checker.getTypeAtLocation(node)));
  return contracts.length > 0 ? contracts : [instanceType(reader, declaration)];
}

function importable(reader: Reader, declaration: TS.ClassLikeDeclaration): ValueRef {
  const { ts } = reader;
  const name = labelOf(declaration);
  const refuse = (fault: 'nested' | 'abstract' | 'ambient' | 'notExported'): never => {
    throw new Unreadable(
      invalidComponent[fault](locate(reader, declaration.name ?? declaration), declaration.name?.text ?? 'This class'),
    );
  };
  const isInModule = (node: TS.Node): boolean =>
    ts.isSourceFile(node) || ((ts.isModuleBlock(node) || ts.isModuleDeclaration(node)) && isInModule(node.parent));
  if (!ts.isClassDeclaration(declaration) || !isInModule(declaration.parent)) refuse('nested');
  if (hasModifier(reader, declaration, ts.ModifierFlags.Abstract)) refuse('abstract');
  if (hasModifier(reader, declaration, ts.ModifierFlags.Ambient)) refuse('ambient');
  const file = declaration.getSourceFile();
  const exportPath = exportsOf(reader, file).get(instanceType(reader, declaration).symbol) ?? refuse('notExported');
  return { name, module: moduleOf(reader, file), exportPath };
}

function readArgs(argument: DecoratorArgument | undefined): ExplicitArgument[] {
  const targets = new Set<string>();
  return (argument?.list() ?? []).map((entry) => {
    const options = entry.options(['index', 'name', 'value', 'ref']);
    const [index, name, ref, value] = [
      options.index.integer(0),
      options.name.string(),
      options.ref.string(),
      options.value.constant(),
    ];
    if ((index === undefined && name === undefined) || (ref === undefined) === (value === undefined)) {
      entry.reject('a list of objects, each with an index or a name, and with either a value or a ref');
    }
    const target = index === undefined ? `the parameter '${name}'` : `index ${index}`;
    if (targets.has(target)) throw new Unreadable(invalidArgument.repeated(entry.location, target));
    targets.add(target);
    return { index, name, ref, value, location: entry.location };
  });
}
