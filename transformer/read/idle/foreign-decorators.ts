import type TS from 'typescript';
import { foreignDecorator } from '../../diagnostics/catalogue.js';
import { adviceFor } from '../../diagnostics/foreign-equivalents.js';
import type { Component } from '../../model/component.js';
import { memberName } from '../decorators/annotations.js';
import { expand } from '../decorators/expansion.js';
import { locate, symbolOf, type Reader } from '../reader.js';
import { findOrigin, nameOfDecorator } from './origins.js';
import { usesOf } from './uses.js';

/** NestJS's packages for schemas and documents also work without it. */
const NEST = /^@nestjs\/(?!swagger$|mongoose$|graphql$|mapped-types$)/;

/** These only combine other decorators, or say what Prewire's own have said. */
const HARMLESS = ['applyDecorators', 'Injectable', 'forwardRef'];

const CALLBACKS = new Map<string, readonly [from: string, decorator: string]>([
  ['onModuleInit', ['NestJS', 'PostConstruct']],
  ['onApplicationBootstrap', ['NestJS', 'PostConstruct']],
  ['onModuleDestroy', ['NestJS', 'PreDestroy']],
  ['beforeApplicationShutdown', ['NestJS', 'PreDestroy']],
  ['onApplicationShutdown', ['NestJS', 'PreDestroy']],
  ['afterPropertiesSet', ['Spring', 'PostConstruct']],
]);

/** The package that declares what `name` stands for. */
function packageOf(reader: Reader, name: TS.Node): string | undefined {
  const { ts } = reader;
  const declaration = symbolOf(reader, name)?.declarations?.[0];
  const ambient = ts.findAncestor(declaration, (node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name));
  if (ambient) return (ambient as TS.ModuleDeclaration).name.text;
  return declaration && /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(declaration.getSourceFile().fileName)?.[1];
}

function reportDecoratorsOf(reader: Reader, node: TS.Node, isForeign: (from: string, name: string) => boolean): void {
  const { ts } = reader;
  for (const decorator of (ts.canHaveDecorators(node) && ts.getDecorators(node)) || []) {
    if (expand(reader, decorator).length > 0) continue;
    const declaredName = (name: TS.Node): string => symbolOf(reader, name)?.name ?? '';
    const origin = findOrigin(reader, decorator, (name) =>
      isForeign(packageOf(reader, name) ?? '', declaredName(name)),
    );
    if (!origin) continue;
    const from = packageOf(reader, origin) as string;
    const { loss, fix } = adviceFor(from, declaredName(origin));
    reader.report(
      foreignDecorator.decorator(
        locate(reader, decorator),
        nameOfDecorator(reader, decorator),
        declaredName(origin),
        from,
        loss,
        fix,
      ),
    );
  }
}

/** NestJS's decorators and callbacks in the classes of a bean. */
export function reportForeignOnBean(
  reader: Reader,
  lineage: readonly TS.ClassLikeDeclaration[],
  bean: Component,
): void {
  const { ts } = reader;
  const own = lineage.filter((declaration) => !declaration.getSourceFile().isDeclarationFile);
  const members = own.flatMap((declaration) => declaration.members);
  // A decorator of the user's own may well throw one of NestJS's exceptions.
  const isOfNest = (from: string, name: string): boolean =>
    NEST.test(from) &&
    /^([A-Z]|createParamDecorator$)/.test(name) &&
    !/(Exception|Status|Logger)$/.test(name) &&
    !HARMLESS.includes(name);
  const parameters = members.flatMap((member) => (ts.isFunctionLike(member) ? member.parameters : []));
  for (const node of [...own, ...members, ...parameters]) reportDecoratorsOf(reader, node, isOfNest);

  for (const member of members) {
    const name = memberName(reader, member) ?? '';
    const callback = CALLBACKS.get(name);
    const isCalled = (): boolean =>
      [...bean.init, ...bean.destroy].some(({ method }) => method === name) || isCalledByProject(reader, member, name);
    if (callback && !isCalled())
      reader.report(foreignDecorator.callback(locate(reader, member.name ?? member), name, ...callback));
  }
}

/** Many beans have a callback of one name, so a call of that name says nothing of this one. */
function isCalledByProject(reader: Reader, member: TS.ClassElement, name: string): boolean {
  const uses = usesOf(reader).members.get(name) ?? [];
  return uses.some((use) => symbolOf(reader, use)?.declarations?.includes(member));
}

/** class-validator's and class-transformer's decorators on a field that Prewire reads or writes, or on its class. */
export function reportForeignOnData(reader: Reader, field: TS.Declaration, direction: 'input' | 'result'): void {
  const { ts } = reader;
  const holder = ts.isParameter(field) ? field.parent.parent : field.parent;
  if (!ts.isClassLike(holder)) return;
  const isForeign = (from: string, name: string): boolean =>
    from === 'class-validator'
      ? direction === 'input'
      : from === 'class-transformer' &&
        ['Exclude', 'Expose', 'Transform', ...(direction === 'input' ? ['Type'] : [])].includes(name);
  for (const node of [holder, field]) reportDecoratorsOf(reader, node, isForeign);
}

/** NestJS's HTTP exceptions that a bean's class makes. */
export function reportForeignExceptions(reader: Reader, declaration: TS.ClassLikeDeclaration): void {
  const { ts } = reader;
  function visit(node: TS.Node): void {
    const name = ts.isNewExpression(node) && node.expression.getText();
    if (name && name.endsWith('Exception') && packageOf(reader, node.expression) === '@nestjs/common')
      reader.report(foreignDecorator.exception(locate(reader, node), name));
    ts.forEachChild(node, visit);
  }
  if (declaration.getSourceFile().text.includes('@nestjs/common')) visit(declaration);
}
