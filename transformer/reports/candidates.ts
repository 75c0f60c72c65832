import { holds, type NameCondition } from '../../runtime/mapping/conditions.js';
import type { BuiltInCondition } from '../../runtime/mapping/fields.js';
import type { Mapping, Match } from '../../runtime/mapping/mapping.js';
import { consumedBy, CRITERIA, match, methodFit, paramsHold, producedBy } from '../../runtime/mapping/match.js';
import type { RequestInfo } from '../../runtime/mapping/request-info.js';
import { bestMatchesOf, type RouteDefinition, type RequestLookup, type Selection } from './lookup.js';
import { mayExist } from './conditions.js';
import { summaryOf, type RouteSummary } from './routes.js';
import type { ReportContext } from './context.js';

export type RouteVerdict =
  | { readonly verdict: 'wins' | 'may-win' | 'ties' | 'inactive' }
  | { readonly verdict: 'fails'; readonly failures: readonly FailedCondition[] }
  | { readonly verdict: 'loses'; readonly to: string; readonly criterion: string };

export interface FailedCondition {
  readonly condition: 'method' | BuiltInCondition;
  readonly needs: readonly string[];
}

export type CandidateRoute = RouteSummary & RouteVerdict;

/** Says why each route with a pattern for the path wins or loses. `selections` has one for each possible scenario. */
export function judgeCandidates(
  context: ReportContext,
  lookup: RequestLookup,
  selections: readonly Selection[],
): CandidateRoute[] {
  const { path, requestInfo, candidates } = lookup;
  // A candidate is compared with an unconditional winner before one that depends on a custom condition.
  const leaders = [
    ...selections.flatMap(({ otherwise }) => bestMatchesOf(otherwise)),
    ...selections.flatMap(({ conditional }) => conditional),
  ];

  function verdictOn(mapping: Mapping<RouteDefinition>): RouteVerdict {
    if (!mayExist(context, mapping.definition.route.controller)) return { verdict: 'inactive' };
    const found = match(mapping, path, requestInfo);
    if (!found) return { verdict: 'fails', failures: failuresOf(mapping, requestInfo) };
    const isThis = (other: Match<RouteDefinition>): boolean => other.mapping === mapping;
    const isLeftAlone = ({ otherwise }: Selection): boolean => 'mapping' in otherwise && isThis(otherwise);
    const isSure = (selection: Selection): boolean => selection.conditional.length === 0 && isLeftAlone(selection);
    const isInReach = (selection: Selection): boolean => selection.conditional.some(isThis) || isLeftAlone(selection);
    if (selections.every(isSure)) return { verdict: 'wins' };
    if (selections.some(isInReach)) return { verdict: 'may-win' };
    if (leaders.some(isThis)) return { verdict: 'ties' };
    return lossOf(found, leaders, requestInfo) ?? { verdict: 'ties' };
  }
  return candidates.map((mapping) => ({ ...summaryOf(context, mapping.definition.route), ...verdictOn(mapping) }));
}

function lossOf(
  loser: Match,
  leaders: readonly Match<RouteDefinition>[],
  requestInfo: RequestInfo,
): RouteVerdict | undefined {
  for (const leader of leaders) {
    const [criterion, compare] = CRITERIA.find(([, decide]) => decide(leader, loser, requestInfo) !== 0) ?? [];
    if (criterion && compare && compare(leader, loser, requestInfo) < 0) {
      return { verdict: 'loses', to: leader.mapping.definition.route.label, criterion };
    }
  }
  return undefined;
}

function failuresOf(mapping: Mapping<RouteDefinition>, requestInfo: RequestInfo): FailedCondition[] {
  const { route } = mapping.definition;
  const unmet = (key: 'params' | 'headers', isMet: (condition: NameCondition) => boolean): string[] =>
    route[key].filter((_, index) => !isMet(mapping[key][index] as NameCondition));
  // A mapping that names no method takes all but OPTIONS.
  const methods = route.methods.length > 0 ? route.methods : ['!OPTIONS'];
  const all: FailedCondition[] = [
    { condition: 'method', needs: methodFit(mapping, requestInfo) > 0 ? [] : methods },
    {
      condition: 'params',
      needs: unmet('params', (param) => paramsHold({ ...mapping, params: [param] }, requestInfo)),
    },
    {
      condition: 'headers',
      needs: unmet('headers', (header) => requestInfo.isPreflight || holds(header, requestInfo.header(header.name))),
    },
    { condition: 'consumes', needs: consumedBy(mapping, requestInfo) ? [] : route.consumes },
    { condition: 'produces', needs: producedBy(mapping, requestInfo) ? [] : route.produces },
  ];
  return all.filter(({ needs }) => needs.length > 0);
}
