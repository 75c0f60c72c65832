// Resolves an injection point that many conditional beans match. Any two of them may be ambiguous, and listing the
// scenario of each pair, for each bean with such a point, would grow with the fourth power of the input.
import type { Component, InjectionPoint } from '../model/component.js';
import { isArgument, type InjectionFailure } from '../model/plan.js';
import type { ScenarioResult, CandidateCheck, Scenario, Scenarios } from '../model/scenarios.js';
import { autowire, tiersOf, type PointResolution, type AutowireContext } from './autowire.js';

/** Up to this many conditional beans, every scenario is listed. */
const MOST_LISTED = 8;

/** The failures under each checked set of profiles. Injection points with the same candidates share them. */
const examples = new WeakMap<Scenarios, Map<string, readonly (readonly ScenarioResult<InjectionFailure>[])[]>>();

/**
 * Explores only the sets of profiles that the build checks; for any other set, the generated code counts the active
 * beans at start. Returns `undefined` for an injection point with few candidates.
 */
export function resolveManyCandidates(point: InjectionPoint, context: AutowireContext): PointResolution | undefined {
  const { owner, beanIndex, scenarios } = context;
  if (point.containerValue || point.collection || point.qualifier !== undefined) return undefined;
  const fitting = beanIndex.ofType(point.type);
  if (fitting.length <= MOST_LISTED) return undefined;
  const tiers = reachableTiers(
    tiersOf(
      fitting.filter((bean) => bean !== owner),
      point,
      beanIndex,
    ),
    scenarios,
  );
  const isUnconditional = (bean: Component): boolean => !scenarios.isConditional(bean);
  const isAlwaysAmbiguous = tiers.some((tier) => tier.filter(isUnconditional).length > 1);
  if (tiers.flat().filter((bean) => !isUnconditional(bean)).length <= MOST_LISTED || isAlwaysAmbiguous)
    return undefined;

  const beans = tiers.flat().filter((bean) => scenarios.canCoexist(owner, bean));
  if (beans.length === 0) return undefined;
  const atStart = (
    candidateCheck: Omit<CandidateCheck, 'owner'>,
    outcome: InjectionFailure,
  ): ScenarioResult<InjectionFailure> => ({
    scenario: { facts: [], hasUnlistedValue: false, candidateCheck: { owner, ...candidateCheck } },
    outcome,
  });
  const ambiguities = tiers.flatMap((candidates, place) => {
    const [first, second] = candidates;
    const sharesName = !first?.primary && first?.name === point.name;
    const failure: InjectionFailure = sharesName
      ? { kind: 'shared-name', point, beans: candidates }
      : { kind: 'ambiguous', point, beans: [] };
    return second ? atStart({ inactive: tiers.slice(0, place), candidates }, failure) : [];
  });
  const mayLack = !point.absent && !tiers.flat().some(isUnconditional);
  const lack = mayLack
    ? [atStart({ inactive: tiers }, { kind: 'inactive', point, beans: fitting.filter((bean) => bean !== owner) })]
    : [];
  return { outcome: { kind: 'bean', beans }, faults: [...examplesOf(point, context, tiers), ...ambiguities, ...lack] };
}

/** No bean is chosen from the tiers after one that has an unconditional bean. */
function reachableTiers(tiers: readonly Component[][], scenarios: Scenarios): readonly Component[][] {
  const last = tiers.findIndex((tier) => tier.some((bean) => !scenarios.isConditional(bean)));
  return last < 0 ? tiers : tiers.slice(0, last + 1);
}

function examplesOf(
  point: InjectionPoint,
  context: AutowireContext,
  tiers: readonly Component[][],
): ScenarioResult<InjectionFailure>[] {
  const { owner, scenarios } = context;
  const beans = tiers.flat();
  // Independent settings multiply the scenarios. But then two beans can be active together, which the first scenario
  // shows.
  const limit = 4 * beans.length;
  const faultsUnder = (profiles: readonly string[], given: readonly Component[]): ScenarioResult<InjectionFailure>[] =>
    scenarios
      .explore(given, (has) => autowire(point, context, has, false), limit, profiles)
      .filter((one): one is ScenarioResult<InjectionFailure> => !isArgument(one.outcome));
  const asExample = (...parts: readonly Scenario[]): Scenario => ({
    facts: parts.flatMap(({ facts }) => facts),
    hasUnlistedValue: parts.some(({ hasUnlistedValue }) => hasUnlistedValue),
    isExample: true,
  });
  if (scenarios.shareSettings(owner, beans)) {
    const faults = scenarios.checkedProfiles.flatMap((profiles) => faultsUnder(profiles, [owner]));
    return faults.map(({ scenario, outcome }) => ({ scenario: asExample(scenario), outcome }));
  }

  const known = examples.get(scenarios) ?? new Map<string, ScenarioResult<InjectionFailure>[][]>();
  const key = `${point.absent ? 'optional' : 'required'} ${tiers.map((tier) => tier.map(({ id }) => id).join()).join(';')}`;
  if (!known.has(key))
    examples.set(
      scenarios,
      known.set(
        key,
        scenarios.checkedProfiles.map((profiles) => faultsUnder(profiles, [])),
      ),
    );
  return scenarios.checkedProfiles.flatMap((profiles, place) =>
    (known.get(key)?.[place] ?? []).flatMap(({ scenario, outcome }) =>
      scenarios
        .explore([owner], () => undefined, Infinity, profiles)
        .map((ofOwner) => ({ scenario: asExample(ofOwner.scenario, scenario), outcome: { ...outcome, point } })),
    ),
  );
}
