import type { CustomCondition, Mapping, MappingDefinition, Match } from '../../runtime/mapping/mapping.js';
import { RequestInfo } from '../../runtime/mapping/request-info.js';
import { decide, type Decision } from '../../runtime/mapping/decision.js';
import { Registry } from '../../runtime/mapping/registry.js';
import type { RequestPath } from '../../runtime/mapping/request-path.js';
import type { PlannedRoute } from '../model/plan.js';
import type { ReportContext } from './context.js';

export interface ExampleRequest {
  readonly method: string;
  readonly url: string;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
}

export interface RouteDefinition extends MappingDefinition {
  readonly route: PlannedRoute;
}

/** One request, looked up in the registry that the server would have. */
export interface RequestLookup {
  readonly path: RequestPath;
  readonly requestInfo: RequestInfo;
  /** The mappings that have a pattern for the path. */
  readonly candidates: readonly Mapping<RouteDefinition>[];
}

/** The server's decision, for each way in which the custom conditions can turn out. */
export interface Selection {
  /** Each wins if its custom conditions hold, and those before it have failed theirs. */
  readonly conditional: readonly Match<RouteDefinition>[];
  /** The decision if they all fail. */
  readonly otherwise: Decision<RouteDefinition>;
}

export function lookUp(
  { plan, options }: ReportContext,
  { method, url, headers }: ExampleRequest,
  path: RequestPath,
): RequestLookup {
  const registry = new Registry(plan.routes.map(definitionOf), options.match);
  // The registry ranks by custom conditions only if there is a request to give them, so an empty one stands in.
  return { path, requestInfo: new RequestInfo(method, url, headers, {}), candidates: registry.candidates(path) };
}

/** Users' matchers do not run here. `select` first assumes that a route's conditions hold, and then that they fail. */
const HOLDS: CustomCondition = { matcher: { matches: () => true }, value: undefined };
const FAILS: CustomCondition = { matcher: { matches: () => false }, value: undefined };

function definitionOf(route: PlannedRoute): RouteDefinition {
  return {
    ...route,
    route,
    conditions: route.conditions.map(() => HOLDS),
    optionalBody: route.handler.parameters.some(({ source, absent }) => source === 'body' && absent),
  };
}

export function select({ path, requestInfo }: RequestLookup, mappings: readonly Mapping<RouteDefinition>[]): Selection {
  const conditional: Match<RouteDefinition>[] = [];
  let candidates = mappings;
  for (;;) {
    const decision = decide(candidates, path, requestInfo);
    const [best] = bestMatchesOf(decision);
    // A preflight is not tested against custom conditions.
    if (!best || best.mapping.conditions.length === 0 || requestInfo.isPreflight)
      return { conditional, otherwise: decision };
    conditional.push(best);
    candidates = candidates.map((mapping) =>
      mapping === best.mapping ? { ...mapping, conditions: [FAILS] } : mapping,
    );
  }
}

/** The winner, the two that tie, or none. */
export function bestMatchesOf(decision: Decision<RouteDefinition>): readonly Match<RouteDefinition>[] {
  if ('mapping' in decision) return [decision];
  return decision.kind === 'ambiguous' ? decision.matches : [];
}
