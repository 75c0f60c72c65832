import { NoHandlerError, type HttpError } from '../../runtime/api/errors.js';
import type { Match } from '../../runtime/mapping/mapping.js';
import type { Decision } from '../../runtime/mapping/decision.js';
import { readPath } from '../../runtime/mapping/request-path.js';
import { covering } from '../../runtime/mapping/covering.js';
import { groupBy } from '../model/group-by.js';
import { interceptorsWithoutHandler, type PlannedRoute } from '../model/plan.js';
import type { ActivationTest } from '../model/scenarios.js';
import {
  lookUp,
  select,
  type RouteDefinition,
  type RequestLookup,
  type ExampleRequest,
  type Selection,
} from './lookup.js';
import { exploreScenarios, conditionOf, describeScenarios, mayExist } from './conditions.js';
import { judgeCandidates, type CandidateRoute } from './candidates.js';
import { describeCustom } from './routes.js';
import type { ReportContext } from './context.js';

export interface RequestExplanation {
  readonly request: ExampleRequest;
  /** There are several if profiles, settings or custom conditions decide. The first whose conditions hold applies. */
  readonly outcomes: readonly RequestOutcome[];
  /** The routes that have a pattern for the path, best first. */
  readonly candidates: readonly CandidateRoute[];
}

/** `when` has the profiles and settings that lead to this outcome, unless all do. */
export type RequestOutcome = Handling & { readonly when?: string };

type Handling =
  | {
      readonly kind: 'handler';
      readonly handler: string;
      readonly location: string;
      /** These must hold as well. */
      readonly customConditions: readonly string[];
      readonly interceptors: readonly RunningInterceptor[];
    }
  | { readonly kind: 'options'; readonly allow: string; readonly interceptors: readonly RunningInterceptor[] }
  | { readonly kind: 'preflight' }
  | { readonly kind: 'ambiguous'; readonly status: 500; readonly handlers: readonly string[] }
  | { readonly kind: 'refused'; readonly status: number; readonly detail: string };

export interface RunningInterceptor {
  readonly name: string;
  readonly when: string | undefined;
}

/** Says what the server would do with a request, up to the point at which the user's own code would run. */
export function explainRequest(context: ReportContext, request: ExampleRequest): RequestExplanation {
  const path = readPath(request.url);
  if ('status' in path) return { request, outcomes: [{ kind: 'refused', ...path }], candidates: [] };

  const lookup = lookUp(context, request, path);
  const results = exploreScenarios(context, [], (has) => simulate(context, lookup, has));
  const groups = [...groupBy(results, ({ outcome }) => [JSON.stringify(outcome.handlings)]).values()];
  const outcomes = groups.flatMap((group): readonly RequestOutcome[] => {
    const handlings = group[0]?.outcome.handlings ?? [];
    const scenarios = group.map(({ scenario }) => scenario);
    return groups.length > 1
      ? handlings.map((one) => ({ ...one, when: describeScenarios(context, scenarios) }))
      : handlings;
  });
  const selections = results.map(({ outcome }) => outcome.selection);
  return { request, outcomes, candidates: judgeCandidates(context, lookup, selections) };
}

/** What the server does in the scenario that `has` stands for. */
function simulate(
  context: ReportContext,
  lookup: RequestLookup,
  has: ActivationTest,
): { selection: Selection; handlings: Handling[] } {
  const { requestInfo, path } = lookup;
  const active = lookup.candidates.filter(({ definition }) => has(definition.route.controller));
  const selection = select(lookup, active);

  function toHandling(decision: Decision<RouteDefinition>): Handling {
    if ('mapping' in decision) return handlingBy(context, lookup, decision.mapping.definition.route, decision);
    switch (decision.kind) {
      case 'ambiguous': {
        const handlers = decision.matches.map(({ mapping }) => mapping.definition.route.label);
        return { kind: 'ambiguous', status: 500, handlers };
      }
      case 'options':
        if (requestInfo.isPreflight) return { kind: 'preflight' };
        return { kind: 'options', allow: decision.allow, interceptors: running(context, lookup) };
      case 'refused':
        return refusedWith(decision.error);
      case 'unmapped': {
        const fallback = context.plan.fallbacks.findLast(({ controller }) => has(controller));
        if (fallback) return handlingBy(context, lookup, fallback);
        return refusedWith(new NoHandlerError(requestInfo.isPreflight ? 'OPTIONS' : requestInfo.method, path.text));
      }
    }
  }
  return { selection, handlings: [...selection.conditional, selection.otherwise].map(toHandling) };
}

const refusedWith = ({ status, message }: HttpError): Handling => ({ kind: 'refused', status, detail: message });

function handlingBy(context: ReportContext, lookup: RequestLookup, route: PlannedRoute, match?: Match): Handling {
  if (lookup.requestInfo.isPreflight) return { kind: 'preflight' };
  return {
    kind: 'handler',
    handler: route.label,
    location: route.location.label,
    customConditions: route.conditions.map(describeCustom),
    interceptors: running(context, lookup, route, match),
  };
}

function running(
  context: ReportContext,
  { path }: RequestLookup,
  route?: PlannedRoute,
  match?: Match,
): RunningInterceptor[] {
  const bound = route?.interceptors ?? interceptorsWithoutHandler(context.plan);
  return bound
    .filter(
      ({ interceptor: { include, exclude }, always }) =>
        always || covering(include, exclude)({ requestPath: path, match }),
    )
    .map(({ interceptor }) => interceptor.bean)
    .filter((bean) => mayExist(context, ...(route ? [route.controller] : []), bean))
    .map((bean) => ({ name: bean.name, when: conditionOf(context, bean) }));
}
