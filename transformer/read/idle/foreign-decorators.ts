import type TS from 'typescript';
import { foreignDecorator } from '../../diagnostics/catalogue.js';
import { equivalentOf } from '../../diagnostics/foreign-equivalents.js';
import type { Component } from '../../model/component.js';
import { memberName } from '../decorators/decorator-uses.js';
import { expand } from '../decorators/expansion.js';
import { locate, symbolOf, type Reader } from '../reader.js';
import { nameOfDecorator, originsOf } from './origins.js';
import { lineageOf } from '../types/declared-types.js';
import { usesOf } from './uses.js';

/** NestJS's packages for schemas also work without it, and so do the mapped types of its Swagger package. */
const NEST = /^@nestjs\/(?!swagger$|mongoose$|graphql$|mapped-types$)|^@nestjs-cls\/transactional$/;

const isOfSwagger = (from: string, name: string): boolean => from === '@nestjs/swagger' && name.startsWith('Api');

/** These only combine other decorators, or repeat what Prewire's own decorators do. */
const HARMLESS = ['applyDecorators', 'Injectable', 'forwardRef'];

const CALLBACKS = new Map<string, readonly [from: string, decorator: string]>([
  ['onModuleInit', ['NestJS', 'PostConstruct']],
  ['onApplicationBootstrap', ['NestJS', 'PostConstruct']],
  ['onModuleDestroy', ['NestJS', 'PreDestroy']],
  ['beforeApplicationShutdown', ['NestJS', 'PreDestroy']],
  ['onApplicationShutdown', ['NestJS', 'PreDestroy']],
  ['afterPropertiesSet', ['Spring', 'PostConstruct']],
]);

/** The package that declares the symbol of `name`. */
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
    for (const origin of originsOf(reader, decorator)) {
      const symbol = symbolOf(reader, origin);
      // An enum such as CronExpression is only an argument.
      if (!symbol || symbol.flags & (ts.SymbolFlags.Enum | ts.SymbolFlags.EnumMember)) continue;
      const [from, name] = [packageOf(reader, origin) ?? '', symbol.name];
      if (!isForeign(from, name)) continue;
      const { loss, fix } = equivalentOf(from, name);
      reader.report(
        foreignDecorator.decorator(
          locate(reader, decorator),
          nameOfDecorator(reader, decorator),
          name,
          from,
          loss,
          fix,
        ),
      );
    }
  }
}

/** Reports NestJS's decorators and callbacks in the classes of a bean. */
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
    (NEST.test(from) || isOfSwagger(from, name)) &&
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

/** Many beans have a callback of the same name, so a call counts only if it resolves to this member. */
function isCalledByProject(reader: Reader, member: TS.ClassElement, name: string): boolean {
  const uses = usesOf(reader).members.get(name) ?? [];
  return uses.some((use) => symbolOf(reader, use)?.declarations?.includes(member));
}

/**
 * Reports the decorators of class-validator, class-transformer and NestJS's Swagger package on a field that Prewire reads
 * or writes, or on its class.
 */
export function reportForeignOnData(reader: Reader, field: TS.Declaration, direction: 'input' | 'result'): void {
  const { ts } = reader;
  const holder = ts.isParameter(field) ? field.parent.parent : field.parent;
  if (!ts.isClassLike(holder)) return;
  const isForeign = (from: string, name: string): boolean =>
    isOfSwagger(from, name) ||
    (from === 'class-validator' && direction === 'input') ||
    (from === 'class-transformer' &&
      ['Exclude', 'Expose', 'Transform', ...(direction === 'input' ? ['Type'] : [])].includes(name));
  // Those libraries also apply the decorators of a field's class, and of the field's declaration in any superclass.
  const name = (field as TS.NamedDeclaration).name?.getText();
  const lineage = lineageOf(reader, holder);
  const overridden = lineage
    .slice(1)
    .flatMap(({ members }) => members.filter((member) => member.name?.getText() === name));
  for (const node of [...lineage, field, ...overridden]) reportDecoratorsOf(reader, node, isForeign);
}

/** Reports NestJS's HTTP exceptions that a file constructs or extends. */
export function reportForeignExceptions(reader: Reader, file: TS.SourceFile): void {
  const { ts } = reader;
  function visit(node: TS.Node): void {
    const isUse = ts.isNewExpression(node) || ts.isExpressionWithTypeArguments(node);
    const name = isUse && node.expression.getText();
    if (name && name.endsWith('Exception') && packageOf(reader, node.expression) === '@nestjs/common')
      reader.report(foreignDecorator.exception(locate(reader, node), name));
    ts.forEachChild(node, visit);
  }
  visit(file);
}

const ROLES = new Map([
  ['CanActivate', 'Mark it with @Interceptor, and move the check into preHandle(exchange).'],
  ['NestInterceptor', 'Mark it with @Interceptor, and move its work into preHandle, postHandle or afterCompletion.'],
  ['NestMiddleware', 'Write an @Interceptor, or add a hook to app.fastify.'],
  ['PipeTransform', "Write a Converter bean for the parameter's type."],
  ['ExceptionFilter', 'Write a @ControllerAdvice with an @ExceptionHandler method.'],
]);

/**
 * Reports a class that only NestJS would call: a bean in one of its roles, or one of its controllers that is not a
 * bean.
 */
export function reportForeignRole(reader: Reader, declaration: TS.ClassLikeDeclaration, isBean: boolean): void {
  if (!isBean)
    return reportDecoratorsOf(reader, declaration, (from, name) => from === '@nestjs/common' && name === 'Controller');
  const named = declaration.heritageClauses?.flatMap(({ types }) => types.map(({ expression }) => expression)) ?? [];
  for (const node of named.filter((one) => packageOf(reader, one) === '@nestjs/common')) {
    const role = symbolOf(reader, node)?.name ?? '';
    const fix = ROLES.get(role);
    if (fix)
      reader.report(foreignDecorator.role(locate(reader, node), declaration.name?.text ?? 'This class', role, fix));
  }
}
