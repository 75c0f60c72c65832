import { holds, type NameCondition } from '../../../../../runtime/mapping/conditions.js';
import type { BuiltInCondition } from '../../../../../runtime/mapping/fields.js';
import type { Mapping, Match } from '../../../../../runtime/mapping/mapping.js';
import {
  consumedBy,
  CRITERIA,
  match,
  methodFit,
  paramsHold,
  producedBy,
} from '../../../../../runtime/mapping/match.js';
import type { RequestInfo } from '../../../../../runtime/mapping/request-info.js';
import { bestMatchesOf, type Definition, type Lookup, type Selection } from './lookup.js';
import { mayExist } from './presence.js';
import { entryOf, type RouteEntry } from './routes.js';
import type { Subject } from './subject.js';

export type Verdict =
  | { readonly verdict: 'wins' | 'may-win' | 'ties' | 'inactive' }
  | { readonly verdict: 'fails'; readonly failures: readonly FailedCondition[] }
  | { readonly verdict: 'loses'; readonly to: string; readonly criterion: string };

export interface FailedCondition {
  readonly condition: 'method' | BuiltInCondition;
  readonly needs: readonly string[];
}

export type Rival = RouteEntry & Verdict;

/** Says what becomes of each route that has a pattern for the path. `selections` has one for each possible world. */
export function judgeRivals(subject: Subject, lookup: Lookup, selections: readonly Selection[]): Rival[] {
  const { path, question, candidates } = lookup;
  // A rival is compared with a sure winner before one that depends on a custom condition.
  const leaders = [
    ...selections.flatMap(({ otherwise }) => bestMatchesOf(otherwise)),
    ...selections.flatMap(({ conditional }) => conditional),
  ];

  function verdictOn(mapping: Mapping<Definition>): Verdict {
    if (!mayExist(subject, mapping.definition.route.controller)) return { verdict: 'inactive' };
    const found = match(mapping, path, question);
    if (!found) return { verdict: 'fails', failures: failuresOf(mapping, question) };
    const isThis = (other: Match<Definition>): boolean => other.mapping === mapping;
    const isLeftAlone = ({ otherwise }: Selection): boolean => 'mapping' in otherwise && isThis(otherwise);
    const isSure = (selection: Selection): boolean => selection.conditional.length === 0 && isLeftAlone(selection);
    const isInReach = (selection: Selection): boolean => selection.conditional.some(isThis) || isLeftAlone(selection);
    if (selections.every(isSure)) return { verdict: 'wins' };
    if (selections.some(isInReach)) return { verdict: 'may-win' };
    if (leaders.some(isThis)) return { verdict: 'ties' };
    return lossOf(found, leaders, question) ?? { verdict: 'ties' };
  }
  return candidates.map((mapping) => ({ ...entryOf(subject, mapping.definition.route), ...verdictOn(mapping) }));
}

function lossOf(loser: Match, leaders: readonly Match<Definition>[], question: RequestInfo): Verdict | undefined {
  for (const leader of leaders) {
    const [criterion, compare] = CRITERIA.find(([, decide]) => decide(leader, loser, question) !== 0) ?? [];
    if (criterion && compare && compare(leader, loser, question) < 0) {
      return { verdict: 'loses', to: leader.mapping.definition.route.label, criterion };
    }
  }
  return undefined;
}

function failuresOf(mapping: Mapping<Definition>, question: RequestInfo): FailedCondition[] {
  const { route } = mapping.definition;
  const unmet = (key: 'params' | 'headers', isMet: (condition: NameCondition) => boolean): string[] =>
    route[key].filter((_, index) => !isMet(mapping[key][index] as NameCondition));
  // A mapping that names no method takes all but OPTIONS.
  const methods = route.methods.length > 0 ? route.methods : ['!OPTIONS'];
  const all: FailedCondition[] = [
    { condition: 'method', needs: methodFit(mapping, question) > 0 ? [] : methods },
    { condition: 'params', needs: unmet('params', (param) => paramsHold({ ...mapping, params: [param] }, question)) },
    {
      condition: 'headers',
      needs: unmet('headers', (header) => question.isPreflight || holds(header, question.header(header.name))),
    },
    { condition: 'consumes', needs: consumedBy(mapping, question) ? [] : route.consumes },
    { condition: 'produces', needs: producedBy(mapping, question) ? [] : route.produces },
  ];
  return all.filter(({ needs }) => needs.length > 0);
}
