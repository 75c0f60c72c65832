import type { CorsSettings } from '../../runtime/mapping/cors-rule.js';
import type { MappingFields } from '../../runtime/mapping/fields.js';
import type { Component, Constructor, ExplicitArgument, Injection, InjectionPoint } from './component.js';
import type { DeclaredCondition, Handler } from './controller.js';
import type { Constant, EntryPoint, Location } from './source.js';
import type { ScenarioResult, Scenario, Scenarios } from './scenarios.js';
import type { BeanMethod, MethodAnnotation } from './annotation.js';

/** What the build has decided for one application: how each bean is created, and which requests each route handles. */
export interface Plan extends BeanPlan, WebPlan {
  /** The calls that start it. A project that has none still has one application. */
  readonly entryPoints: readonly EntryPoint[];
  readonly parent: Plan | undefined;
}

export interface BeanPlan {
  /** Every bean that it can see: its own, and then its ancestors'. */
  readonly components: readonly Component[];
  readonly scenarios: Scenarios;
  /** Its own beans, each after its dependencies. */
  readonly beans: readonly PlannedBean[];
  /**
   * Groups of beans that depend on each other through fields and setters. All of a group are constructed before any is
   * injected.
   */
  readonly fieldCycles: readonly (readonly Component[])[];
  /** Cycles that cannot be resolved. In each, a bean depends on the next, and the last on the first. */
  readonly cycles: readonly ScenarioResult<readonly Component[]>[];
  /** The beans that are obtained through a getter, and whether that is async. It includes the ancestors' beans. */
  readonly onDemand: ReadonlyMap<Component, 'sync' | 'async'>;
  /** The beans from which a request bean or the logger can be reached. It includes the ancestors' beans. */
  readonly reachRequests: ReadonlySet<Component>;
  /** Its own `Lifecycle` beans, in the order of starting. */
  readonly lifecycle: readonly Component[];
}

export interface WebPlan {
  /** Best first. */
  readonly routes: readonly PlannedRoute[];
  readonly fallbacks: readonly PlannedRoute[];
  /** The pairs of routes that may tie for one request, the earlier first. */
  readonly possibleTies: readonly (readonly [PlannedRoute, PlannedRoute])[];
  readonly interceptors: readonly PlannedInterceptor[];
  /**
   * The candidate beans for each converter, resolver and result handler, by `keyOfWanted`. The first active one is
   * used.
   */
  readonly adapters: ReadonlyMap<string, readonly Component[]>;
  /** These lists are sorted by `@Order`. */
  readonly bodyAdvice: readonly Component[];
  readonly controllerAdvice: readonly Component[];
  readonly views: readonly Component[];
  readonly viewResolvers: readonly Component[];
  readonly healthIndicators: readonly Component[];
}

/** An error that only some profiles or settings cause, so that it fails the start and not the build. */
export interface DeferredError {
  readonly scenarios: readonly Scenario[];
  readonly message: string;
}

export interface PlannedBean {
  readonly component: Component;
  /** From the first scenario in which its dependencies are satisfied, if there is one. */
  readonly wiring: Wiring;
  /** There are several only if the choice of constructor depends on conditions. */
  readonly instantiations: readonly Instantiation[];
  readonly injections: readonly PlannedInjection[];
  /** The bean whose `@Bean` instance method creates this one. */
  readonly factoryBean: Component | undefined;
  readonly dependsOn: readonly ResolvedPoint[];
  readonly processors: readonly Component[];
  /** The post-processors that match its type but cannot process it, because it is created before them. */
  readonly skippedProcessors: readonly Component[];
  readonly advisedMethods: readonly AdvisedMethod[];
  /** The method lists that it takes, by the annotation's key. */
  readonly methodLists: ReadonlyMap<string, readonly ListedMethod[]>;
  /** The beans that its annotations name by class. */
  readonly namedBeans: readonly Component[];
  readonly faults: readonly ScenarioResult<Wiring | InjectionFailure>[];
}

export interface AdvisedMethod {
  readonly method: BeanMethod;
  /** The outermost first. */
  readonly advice: readonly { readonly aspect: Component; readonly annotation: MethodAnnotation }[];
}

export interface ListedMethod {
  readonly bean: Component;
  readonly method: BeanMethod;
  readonly annotation: MethodAnnotation;
}

export interface Instantiation {
  readonly scenarios: readonly Scenario[];
  readonly candidate: Constructor;
  readonly resolvedPoints: readonly ResolvedPoint[];
}

export interface PlannedInjection {
  readonly injection: Injection;
  readonly resolvedPoints: readonly ResolvedPoint[];
}

export interface ResolvedPoint {
  readonly point: InjectionPoint;
  readonly argument: Argument;
}

/** The outcome of constructor determination. `attempts` has each candidate, in the order tried. */
export type Wiring =
  | { readonly kind: 'wired'; readonly chosen: SatisfiedConstructor; readonly attempts: readonly ConstructorAttempt[] }
  | { readonly kind: 'unsatisfied'; readonly attempts: readonly ConstructorAttempt[] }
  | { readonly kind: 'tied'; readonly tied: readonly SatisfiedConstructor[] }
  | { readonly kind: 'conflicting-marks'; readonly marked: readonly Constructor[] }
  | { readonly kind: 'no-default' | 'undecidable' }
  | { readonly kind: 'bad-ref'; readonly argument: ExplicitArgument };

export type ConstructorAttempt = SatisfiedConstructor | UnsatisfiedConstructor;

export interface SatisfiedConstructor {
  readonly candidate: Constructor;
  readonly arguments: readonly Argument[];
  readonly weight: number;
}

export interface UnsatisfiedConstructor {
  readonly candidate: Constructor;
  /** What disqualified it and, for a class's only constructor, every other unsatisfied dependency. */
  readonly failures: readonly [InjectionFailure, ...InjectionFailure[]];
}

export type Argument =
  /** The first that is active. */
  | { readonly kind: 'bean'; readonly beans: readonly Component[] }
  | { readonly kind: 'container-value' }
  /** All that are active. */
  | { readonly kind: 'beans'; readonly beans: readonly Component[] }
  | { readonly kind: 'value'; readonly value: Constant };

export type InjectionFailure =
  | { readonly kind: 'too-short'; readonly needed: number }
  | ({ readonly point: InjectionPoint } & (
      | { readonly kind: 'missing'; readonly ofOtherNames: readonly Component[] }
      | { readonly kind: 'ambiguous' | 'shared-name' | 'inactive'; readonly beans: readonly Component[] }
      | { readonly kind: 'bad-argument'; readonly argument: ExplicitArgument; readonly constraint?: string | undefined }
      | { readonly kind: 'unfilled' }
    ));

/** A handler with its class's settings and its own combined. */
export interface PlannedRoute extends MappingFields {
  readonly controller: Component;
  readonly handler: Handler;
  /** `Class.method`. */
  readonly label: string;
  readonly location: Location;
  readonly name: string;
  readonly conditions: readonly PlannedCondition[];
  readonly cors: CorsSettings | undefined;
  readonly status: number | undefined;
  readonly bodyLimit: number | undefined;
  /** A later route may be a better match for some request. */
  readonly contested: boolean;
  readonly interceptors: readonly BoundInterceptor[];
}

export interface PlannedCondition {
  readonly matcher: Component;
  /** The class's, the method's, or both in that order. */
  readonly declared: readonly DeclaredCondition[];
}

export interface PlannedInterceptor {
  readonly bean: Component;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** The entries of `include` that no route can match. */
  readonly idleIncludes: readonly string[];
  /** It runs for the OpenAPI document or its page. */
  readonly runsForPages: boolean;
}

export interface BoundInterceptor {
  readonly interceptor: PlannedInterceptor;
  /** It applies to every request of the route. Otherwise that depends on the request's path. */
  readonly always: boolean;
  /** The route's declared patterns for which it never runs. */
  readonly leftOut: readonly string[];
}

export const isArgument = (outcome: Argument | InjectionFailure): outcome is Argument =>
  !('point' in outcome) && outcome.kind !== 'too-short';

export const beansIn = ({ argument }: ResolvedPoint): readonly Component[] =>
  'beans' in argument ? argument.beans : [];

/** The injection points that must be satisfied before a bean can be constructed. */
const constructionPointsOf = ({ instantiations, dependsOn }: PlannedBean): ResolvedPoint[] => [
  ...dependsOn,
  ...instantiations.flatMap(({ resolvedPoints }) => resolvedPoints),
];

export const pointsOf = (bean: PlannedBean): ResolvedPoint[] => [
  ...constructionPointsOf(bean),
  ...bean.injections.flatMap(({ resolvedPoints }) => resolvedPoints),
];

/** The aspects of a bean's methods, or only of those that the given steps of its creation call. */
export const aspectsOf = (
  { advisedMethods }: PlannedBean,
  steps?: readonly BeanMethod['calledDuring'][],
): Component[] =>
  advisedMethods
    .filter(({ method }) => steps?.includes(method.calledDuring) ?? true)
    .flatMap(({ advice }) => advice.map(({ aspect }) => aspect));

/** The advised methods that the bean's generated subclass overrides. Any other has been reported. */
export const overriddenMethodsOf = ({ advisedMethods, component }: PlannedBean): AdvisedMethod[] =>
  component.factory ? [] : advisedMethods.filter(({ method }) => !method.isField);

const obtainedThrough = ({ factoryBean, processors }: PlannedBean, points: readonly ResolvedPoint[]): Component[] => [
  ...(factoryBean ? [factoryBean] : []),
  ...processors,
  ...points.filter(({ point }) => !point.provider).flatMap(beansIn),
];

/** The beans that are needed while this one is created, through `points`, which are all of its own by default. */
export const dependenciesOf = (bean: PlannedBean, points = pointsOf(bean)): Component[] => [
  ...obtainedThrough(bean, points),
  ...aspectsOf(bean, ['construction', 'initialization']),
];

/** The beans that are needed before this one's constructor can return. */
export const constructionDependenciesOf = (bean: PlannedBean): Component[] => [
  ...obtainedThrough(bean, constructionPointsOf(bean)),
  ...aspectsOf(bean, ['construction']),
];

/** Its dependencies, and the beans that it may call later: through providers, aspects, annotations and method lists. */
export function collaboratorsOf(bean: PlannedBean): Component[] {
  const listed = [...bean.methodLists.values()].flatMap((methods) => methods.map((method) => method.bean));
  return [
    ...obtainedThrough(bean, []),
    ...pointsOf(bean).flatMap(beansIn),
    ...aspectsOf(bean),
    ...bean.namedBeans,
    ...listed,
  ];
}

/** Whether creating a bean awaits something, apart from its dependencies. */
export function isAsyncItself({ component, processors }: PlannedBean): boolean {
  const processing = processors.flatMap(({ processor }) => [processor?.before, processor?.after]);
  return [component.factory, ...component.injections, ...component.init, ...processing].some((step) => step?.isAsync);
}

/** The beans of an application and of its ancestors. */
export function plannedBeansOf({ beans, parent }: Plan): Map<Component, PlannedBean> {
  return new Map([...(parent ? plannedBeansOf(parent) : []), ...beans.map((bean) => [bean.component, bean] as const)]);
}

/** The interceptors of an automatic response to OPTIONS. It has no handler, so no annotations, and each tests the path. */
export const interceptorsWithoutHandler = ({ interceptors }: Plan): BoundInterceptor[] =>
  interceptors
    .filter(({ bean }) => bean.interceptor?.on.length === 0)
    .map((interceptor) => ({ interceptor, always: false, leftOut: [] }));
