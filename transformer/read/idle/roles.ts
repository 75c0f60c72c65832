// A class that looks like an interceptor or an extension, but that nothing will call as one.
import type TS from 'typescript';
import { idleExtension, idleInterceptor } from '../../diagnostics/catalogue.js';
import { closest } from '../../../runtime/values/suggestion.js';
import { declaredByPrewire } from '../../model/types.js';
import { labelOf } from '../beans/components.js';
import { findDecoratorUse, memberName } from '../decorators/decorator-uses.js';
import { hasModifier, locate, type Reader } from '../reader.js';
import { OF_INTERCEPTOR, prewireName } from '../source/vocabulary.js';
import { isBuiltin } from '../types/builtins.js';
import { awaitedOf, instanceType, lineageOf, supertypesOf, unionMembersOf } from '../types/declared-types.js';
import { usesOf } from './uses.js';

const AS_BEAN = 'Mark it with @Component.';

/** Each interface by which a class extends Prewire, with how such a class is registered. */
const REGISTRATIONS: Readonly<Record<string, string>> = {
  ...{ Converter: AS_BEAN, ArgumentResolver: AS_BEAN, ResultHandler: AS_BEAN, BeanPostProcessor: AS_BEAN },
  ...{ View: AS_BEAN, ViewResolver: AS_BEAN, HealthIndicator: AS_BEAN, RequestMatcher: AS_BEAN },
  Lifecycle: AS_BEAN,
  ResponseBodyAdvice: AS_BEAN,
  MethodInterceptor: 'Mark it with @Aspect and its annotation, as in @Aspect(Timed).',
  MessageConverter: "Mark it with @MessageConverter and its media type, as in @MessageConverter('text/csv').",
  RequestHandler: "Mark it with @RequestMapping and its path, as in @RequestMapping('/status').",
};

/** The type checker accepts a misspelt method where the method is optional. */
const OPTIONAL_METHODS: Readonly<Record<string, readonly string[]>> = {
  BeanPostProcessor: ['postProcessBeforeInitialization', 'postProcessAfterInitialization'],
  HealthIndicator: ['isReady', 'isLive'],
  Lifecycle: ['start', 'stop'],
  RequestMatcher: ['matches', 'compare', 'combine'],
  MessageConverter: ['read', 'write'],
};

/** What NestJS calls the methods of a guard. */
const OF_GUARDS = new Map([['canActivate', 'preHandle']]);

/** Methods whose names tell what their class is meant to be. */
const ROLE_BY_METHOD = new Map([
  ['postProcessBeforeInitialization', 'BeanPostProcessor'],
  ['postProcessAfterInitialization', 'BeanPostProcessor'],
  ['resolveView', 'ViewResolver'],
  ['beforeBodyWrite', 'ResponseBodyAdvice'],
]);

const rolesOf = (reader: Reader, declaration: TS.ClassLikeDeclaration): ((role: string) => boolean) => {
  const types = supertypesOf(reader, instanceType(reader, declaration));
  return (role) => types.some((type) => type.declaration === declaredByPrewire(role));
};

/**
 * Checks a concrete class that is not a bean, and that no `@Bean` method returns. One that the code uses as a value is
 * not idle.
 */
export function reportUnregistered(reader: Reader, declaration: TS.ClassLikeDeclaration): void {
  const { name, heritageClauses } = declaration;
  if (!name || !heritageClauses || !reader.ts.isClassDeclaration(declaration)) return;
  const is = rolesOf(reader, declaration);
  const extendsInterceptor = findDecoratorUse(reader, lineageOf(reader, declaration), 'Interceptor') !== undefined;
  const role = extendsInterceptor
    ? 'HandlerInterceptor'
    : ['HandlerInterceptor', ...Object.keys(REGISTRATIONS)].find(is);
  if (!role || usesOf(reader).values.has(name.text)) return;
  const [at, fix] = [locate(reader, name), REGISTRATIONS[role]];
  reader.report(fix ? idleExtension.unregistered(at, name.text, role, fix) : idleInterceptor.unmarked(at, name.text));
}

/** Checks the methods of a bean's class. */
export function reportIdleMethods(reader: Reader, declaration: TS.ClassLikeDeclaration): void {
  const { ts, report } = reader;
  const label = labelOf(declaration);
  const type = instanceType(reader, declaration);
  const at = locate(reader, declaration.name ?? declaration);
  const is = rolesOf(reader, declaration);
  const members = lineageOf(reader, declaration)
    .flatMap((one) => (one.getSourceFile().isDeclarationFile ? [] : one.members))
    .flatMap((node) =>
      node.name && memberName(reader, node)
        ? { node, name: memberName(reader, node) as string, at: () => locate(reader, node.name ?? node) }
        : [],
    );
  const isCalled = (name: string): boolean => usesOf(reader).members.has(name);

  /** A field that is only declared has no value. */
  function has(method: string): boolean {
    const declarations = type.getProperty(method)?.declarations;
    const isEmpty = (node: TS.Node): boolean =>
      ts.isPropertyDeclaration(node) && !node.initializer && !node.getSourceFile().isDeclarationFile;
    return declarations !== undefined && (!declarations.every(isEmpty) || usesOf(reader).assignments.has(method));
  }

  /**
   * Reports each member whose name is close to one of the `methods` that its class lacks. False if the class has none
   * of them, and nothing was reported.
   */
  function checkSpelling(methods: readonly string[], entry: typeof idleInterceptor | typeof idleExtension): boolean {
    let isExplained = false;
    for (const { node, name, at: place } of members) {
      const isOwn = (method: string): boolean =>
        members.some((other) => other.name === method && other.node.parent === node.parent);
      const meant = methods.includes(name)
        ? undefined
        : (entry === idleInterceptor && OF_GUARDS.get(name)) || closest(name, methods);
      const isStatic =
        entry === idleInterceptor &&
        methods.includes(name) &&
        !has(name) &&
        hasModifier(reader, node, ts.ModifierFlags.Static);
      const isMisspelt =
        meant !== undefined &&
        !isOwn(meant) &&
        couldBe(reader, node, meant) &&
        !isCalled(name) &&
        !hasDecorator(reader, node);
      if (isStatic) report(idleInterceptor.isStatic(place(), label, name));
      else if (isMisspelt) report(entry.misspelt(place(), label, name, meant));
      isExplained ||= isStatic || isMisspelt;
    }
    return isExplained || methods.some(has);
  }

  if (findDecoratorUse(reader, [declaration], 'Interceptor')) {
    if (!checkSpelling(OF_INTERCEPTOR, idleInterceptor)) report(idleInterceptor.noMethod(at, label, OF_INTERCEPTOR));
    const postHandle = members.find(({ name }) => name === 'postHandle');
    if (postHandle && returnsObject(reader, postHandle.node) && !isCalled('postHandle'))
      report(idleInterceptor.resultIgnored(postHandle.at(), label));
  } else if (!is('HandlerInterceptor') && type.getProperty('preHandle') && !isCalled('preHandle')) {
    report(idleInterceptor.unmarked(at, label));
  }
  for (const [role, methods] of Object.entries(OPTIONAL_METHODS))
    if (is(role) && !checkSpelling(methods, idleExtension)) report(idleExtension.noMethod(at, label, role, methods));
  for (const { name, at: place } of members) {
    const role = ROLE_BY_METHOD.get(name);
    if (role && !is(role) && !isCalled(name)) report(idleExtension.undeclared(place(), label, name, role));
  }

  // `Partial<Lifecycle>` is another type, and beans match by declaration.
  for (const { typeArguments = [] } of declaration.heritageClauses?.flatMap(({ types }) => types) ?? []) {
    const role =
      typeArguments[0] && prewireName(reader, reader.checker.getTypeAtLocation(typeArguments[0]).getSymbol());
    const method = role && REGISTRATIONS[role] === AS_BEAN && !is(role) && OPTIONAL_METHODS[role]?.find(has);
    if (method) report(idleExtension.undeclared(at, label, method, role));
  }

  const lacks = {
    MessageConverter: () =>
      !findDecoratorUse(reader, [declaration], 'MessageConverter') && !isCalled('write') && !isCalled('read'),
    RequestHandler: () =>
      !findDecoratorUse(reader, lineageOf(reader, declaration), 'RequestMapping', 'Controller', 'RestController') &&
      !isCalled('handleRequest'),
  };
  for (const [role, isLacking] of Object.entries(lacks))
    if (is(role) && isLacking()) report(idleExtension.unregistered(at, label, role, REGISTRATIONS[role] as string));
}

/** Whether a method returns an object other than the reply, which Fastify's own methods return for chaining. */
function returnsObject(reader: Reader, member: TS.ClassElement): boolean {
  const { ts, checker } = reader;
  const returned = ts.isMethodDeclaration(member) && checker.getSignatureFromDeclaration(member)?.getReturnType();
  if (!returned) return false;
  return unionMembersOf(awaitedOf(reader, returned)).some(
    (type) => type.flags & ts.TypeFlags.Object && !isBuiltin(reader, type, 'FastifyReply'),
  );
}

/** A health check is called with no arguments, so a method that needs some is not a misspelt one. */
function couldBe({ checker }: Reader, member: TS.ClassElement, method: string): boolean {
  const [signature] = checker.getTypeAtLocation(member).getCallSignatures();
  return (
    signature !== undefined &&
    (signature.parameters.length === 0 || !OPTIONAL_METHODS['HealthIndicator']?.includes(method))
  );
}

const hasDecorator = ({ ts }: Reader, member: TS.ClassElement): boolean =>
  ts.canHaveDecorators(member) && ts.getDecorators(member) !== undefined;
