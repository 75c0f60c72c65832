import type { Mapping, MappingDefinition, Match } from '../../../../../runtime/mapping/mapping.js';
import { RequestInfo } from '../../../../../runtime/mapping/request-info.js';
import { choose, Registry } from '../../../../../runtime/mapping/registry.js';
import type { RequestPath } from '../../../../../runtime/mapping/request-path.js';
import type { PlannedRoute } from '../../../../../transformer/model/plan.js';
import type { Subject } from './subject.js';

export interface Request {
  readonly method: string;
  readonly url: string;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string>>;
}

export interface Definition extends MappingDefinition {
  readonly route: PlannedRoute;
}

/** One request, put to the registry that the server would have. */
export interface Lookup {
  readonly path: RequestPath;
  readonly question: RequestInfo;
  /** The mappings that have a pattern for the path. */
  readonly candidates: readonly Mapping<Definition>[];
}

/** What the registry chooses. */
export interface Selection {
  /** Each wins if its custom conditions hold, and those before it have failed theirs. */
  readonly hopefuls: readonly Match<Definition>[];
  /** What is left if they all fail: nothing, the winner, or two that tie. */
  readonly rest: readonly Match<Definition>[];
}

export function lookUp({ plan, options }: Subject, { method, url, headers }: Request, path: RequestPath): Lookup {
  const registry = new Registry(plan.routes.map(definitionOf), options.match);
  // The registry ranks by custom conditions only if there is a request to give them, so an empty one stands in.
  return { path, question: new RequestInfo(method, url, headers, {}), candidates: registry.candidates(path) };
}

/** A user's matcher is code that does not run here. This one always agrees, and `select` then tries without its route. */
const AGREEING = { matches: (): boolean => true };

function definitionOf(route: PlannedRoute): Definition {
  return {
    ...route,
    route,
    conditions: route.conditions.map(() => ({ matcher: AGREEING, value: undefined })),
    optionalBody: route.handler.parameters.some(({ source, absent }) => source === 'body' && absent),
  };
}

export function select({ path, question }: Lookup, mappings: readonly Mapping<Definition>[]): Selection {
  const hopefuls: Match<Definition>[] = [];
  let left = mappings;
  for (;;) {
    const choice = choose(left, path, question);
    if (!choice) return { hopefuls, rest: [] };
    const { best, tied } = choice;
    // A preflight meets no custom condition, and a tie does not fail it.
    if (question.isPreflight) return { hopefuls, rest: [best] };
    if (best.mapping.conditions.length === 0) return { hopefuls, rest: tied ? [best, tied] : [best] };
    hopefuls.push(best);
    left = left.filter((mapping) => mapping !== best.mapping);
  }
}
