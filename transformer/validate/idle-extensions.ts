import { parsePattern } from '../../runtime/mapping/pattern.js';
import { idleExtension, idleInterceptor } from '../diagnostics/catalogue.js';
import type { Report } from '../diagnostics/diagnostic.js';
import { respondingMethodsOf, type Component } from '../model/component.js';
import { allResultTypes, maySendJson } from '../model/handler.js';
import { covers } from '../model/pattern-relations.js';
import { beansIn, pointsOf, type Plan } from '../model/plan.js';
import { mayPass } from '../model/source.js';
import { declaredByPrewire } from '../model/types.js';

/** A way in which a bean extends an application. */
interface ExtensionRole {
  /** With its article. */
  readonly name: string;
  readonly has: (bean: Component) => boolean;
  /** The beans that `plan` calls in this role. */
  readonly calledIn: (plan: Plan) => readonly Component[];
  readonly reason: string;
  readonly fix: string;
}

const implementing =
  (name: string): ExtensionRole['has'] =>
  ({ types }) =>
    types.some(({ declaration }) => declaration === declaredByPrewire(name));

const adapter = (name: string, reason: string, fix: string): ExtensionRole => ({
  name: `${/^[AEIOU]/.test(name) ? 'an' : 'a'} ${name}`,
  has: implementing(name),
  calledIn: ({ adapters }) =>
    [...adapters].flatMap(([key, beans]) => (key.startsWith(declaredByPrewire(name)) ? beans : [])),
  reason,
  fix,
});

const resultTypesIn = ({ components }: Plan): ReturnType<typeof allResultTypes> =>
  allResultTypes(components.flatMap(respondingMethodsOf).flatMap(({ resultTypes }) => resultTypes));

const ofViews = (name: string, key: 'views' | 'viewResolvers'): ExtensionRole => ({
  name: `a ${name}`,
  has: implementing(name),
  calledIn: (plan) => (resultTypesIn(plan).some(({ kind }) => kind === 'view') ? plan[key] : []),
  reason: 'no handler names a view',
  fix: 'Return a ModelAndView, or mark the class of the handler @Controller in place of @RestController.',
});

function messageConvertersIn(plan: Plan): Component[] {
  const parameters = plan.components
    .flatMap(respondingMethodsOf)
    .flatMap((respondingMethod) => respondingMethod.parameters);
  const messageConverters = [...resultTypesIn(plan), ...parameters].flatMap((one) =>
    'messageConverters' in one ? one.messageConverters : [],
  );
  const ids = new Set(messageConverters.map(({ bean }) => bean));
  return plan.components.filter(({ id }) => ids.has(id));
}

const ROLES: readonly ExtensionRole[] = [
  adapter(
    'Converter',
    'nothing that a handler takes is converted to its type',
    'It serves parameters of exactly that type, and in a body, a branded type or one with methods. Correct the type, or remove it.',
  ),
  adapter(
    'ArgumentResolver',
    'no handler has an unmarked parameter of exactly its type',
    'Take such a parameter, without a marker such as RequestParam, or remove it.',
  ),
  adapter(
    'ResultHandler',
    'no handler returns its type or a declared subtype of it',
    'Give it a class, an interface or a union of those. To wrap every JSON result, write a ResponseBodyAdvice.',
  ),
  {
    name: 'a ResponseBodyAdvice',
    has: implementing('ResponseBodyAdvice'),
    calledIn: ({ routes, fallbacks, bodyAdvice, scenarios }) =>
      bodyAdvice.filter((bean) =>
        [...routes, ...fallbacks].some(
          ({ handler, controller }) => maySendJson(handler) && scenarios.canCoexist(bean, controller),
        ),
      ),
    reason: 'no handler that is active with it returns data that is sent as JSON',
    fix: 'Return an object or a list from a handler, or remove it. Text, bytes, events and errors are not wrapped.',
  },
  {
    name: 'a @MessageConverter',
    has: ({ isMessageConverter }) => isMessageConverter,
    calledIn: messageConvertersIn,
    reason: 'no body that it could read, and no result that it could write, is assignable to its type',
    fix: 'Widen its type, or remove it. Strings, bytes and results of the type unknown are sent as they are.',
  },
  {
    name: 'a BeanPostProcessor',
    has: ({ processor }) => processor !== undefined,
    calledIn: ({ beans }) =>
      beans.flatMap(({ processors, skippedProcessors }) => [...processors, ...skippedProcessors]),
    reason: 'no other bean has its type',
    fix: "Beans match by what they declare with 'extends' and 'implements'. Declare the type on one, or remove it.",
  },
  {
    name: 'a @ControllerAdvice',
    has: ({ isControllerAdvice, envelope }) => isControllerAdvice && !envelope,
    calledIn: ({ controllerAdvice }) => controllerAdvice.filter(({ errorHandlers }) => errorHandlers.length > 0),
    reason: 'it has no exception handler',
    fix: 'Mark a method with @ExceptionHandler.',
  },
  {
    name: 'a RequestMatcher',
    has: implementing('RequestMatcher'),
    calledIn: ({ routes }) => routes.flatMap(({ conditions }) => conditions.map(({ matcher }) => matcher)),
    reason: 'no mapping names it',
    fix: 'Put @RequestCondition, with this class and a value, on a controller or a handler.',
  },
  {
    name: 'a HealthIndicator',
    has: implementing('HealthIndicator'),
    calledIn: ({ entryPoints, healthIndicators }) =>
      entryPoints.length === 0 || mayPass(entryPoints, 'health') ? healthIndicators : [],
    reason: 'the health endpoints are off',
    fix: 'Pass health: true to createApplication.',
  },
  {
    name: 'a MethodInterceptor',
    has: implementing('MethodInterceptor'),
    calledIn: ({ components }) => components.filter(({ aspect }) => aspect),
    reason: 'it is not marked @Aspect',
    fix: 'Mark its class with @Aspect and the annotation, which also makes it a bean.',
  },
  ...['Codec', 'Environment'].map((name) => ({
    name: name === 'Codec' ? 'a Codec' : 'an Environment',
    has: implementing(name),
    calledIn: () => [],
    reason: `the container supplies its own wherever a bean asks for ${name}`,
    fix: 'Inject it by its class, or with a Qualifier.',
  })),
  ofViews('View', 'views'),
  ofViews('ViewResolver', 'viewResolvers'),
];

/** A bean is idle only if no application uses it. One that is injected into another bean may be called by that. */
export function idleExtensions(plans: readonly Plan[], report: Report): void {
  const beans = [...new Set(plans.flatMap(({ components }) => components))];
  const injected = new Set(plans.flatMap((plan) => plan.beans.flatMap(pointsOf).flatMap(beansIn)));
  for (const { name, has, calledIn, reason, fix } of ROLES) {
    const candidates = beans.filter((bean) => has(bean) && !(injected.has(bean) && name !== 'a HealthIndicator'));
    const called = new Set(candidates.length > 0 ? plans.flatMap(calledIn) : []);
    for (const bean of candidates)
      if (!called.has(bean)) report(idleExtension.unused(bean.location, bean.label, name, reason, fix));
  }

  for (const bean of beans.filter(implementing('HandlerInterceptor')))
    if (!bean.interceptor && !injected.has(bean)) report(idleInterceptor.unmarked(bean.location, bean.label));

  for (const bean of beans.filter(implementing('MessageConverter'))) {
    const fix =
      "A @Bean method cannot name its media type. Make it a class, with @MessageConverter('text/csv') or the like.";
    if (bean.factory && !injected.has(bean))
      report(idleExtension.unregistered(bean.location, bean.label, 'MessageConverter', fix));
  }

  const routes = plans.flatMap((plan) => [...plan.routes, ...plan.fallbacks]);
  const bound = new Set(routes.flatMap(({ interceptors }) => interceptors.map(({ interceptor }) => interceptor.bean)));
  for (const { bean, include, exclude, idleIncludes, runsForPages } of routes.length > 0
    ? plans.flatMap((plan) => plan.interceptors)
    : []) {
    const isExcluded = (pattern: string): boolean =>
      exclude.some((wider) => covers(parsePattern(wider), parsePattern(pattern)));
    if (
      (!bound.has(bean) || include.every(isExcluded)) &&
      !runsForPages &&
      exclude.length > 0 &&
      !bean.interceptor?.on.length &&
      idleIncludes.length === 0
    )
      report(idleInterceptor.allExcluded(bean.interceptor?.location, bean.label));
  }
}
