// A point that many conditional beans fit. Any two of them may clash, and listing each pair's world, for each bean that has
// such a point, would grow with the fourth power of the input.
import type { Component, InjectionPoint } from '../model/component.js';
import { isArgument, type Failure } from '../model/plan.js';
import type { Case, Choice, World, Worlds } from '../model/worlds.js';
import { autowire, tiersOf, type Settled, type Source } from './autowire.js';

/** Up to this many conditional beans, every world is listed. */
const MOST_LISTED = 8;

/** The faults of a choice under each proved set of profiles. Points with the same candidates share them. */
const examples = new WeakMap<Worlds, Map<string, readonly (readonly Case<Failure>[])[]>>();

/**
 * Settles such a point by looking only at the sets of profiles that the build proves. For all others, a start counts the
 * active beans. It gives nothing for any other point.
 */
export function settleWideChoice(point: InjectionPoint, source: Source): Settled | undefined {
  const { owner, pool, worlds } = source;
  if (point.supplied || point.collection || point.qualifier !== undefined) return undefined;
  const fitting = pool.ofType(point.type);
  if (fitting.length <= MOST_LISTED) return undefined;
  const tiers = reachableTiers(
    tiersOf(
      fitting.filter((bean) => bean !== owner),
      point,
      pool,
    ),
    worlds,
  );
  const isSure = (bean: Component): boolean => !worlds.isConditional(bean);
  const alwaysClashes = tiers.some((tier) => tier.filter(isSure).length > 1);
  if (tiers.flat().filter((bean) => !isSure(bean)).length <= MOST_LISTED || alwaysClashes) return undefined;

  const beans = tiers.flat().filter((bean) => worlds.canCoexist(owner, bean));
  if (beans.length === 0) return undefined;
  const atStart = (choice: Omit<Choice, 'owner'>, outcome: Failure): Case<Failure> => ({
    world: { facts: [], hasUnlistedValue: false, choice: { owner, ...choice } },
    outcome,
  });
  const clashes = tiers.flatMap((rivals, place) => {
    const [first, second] = rivals;
    const sharesName = !first?.primary && first?.name === point.name;
    const failure: Failure = sharesName
      ? { kind: 'shared-name', point, beans: rivals }
      : { kind: 'ambiguous', point, beans: [] };
    return second ? atStart({ inactive: tiers.slice(0, place), rivals }, failure) : [];
  });
  const mayLack = !point.absent && !tiers.flat().some(isSure);
  const lack = mayLack
    ? [atStart({ inactive: tiers }, { kind: 'inactive', point, beans: fitting.filter((bean) => bean !== owner) })]
    : [];
  return { outcome: { kind: 'bean', beans }, faults: [...examplesOf(point, source, tiers), ...clashes, ...lack] };
}

/** Nothing is chosen past a tier that has a bean with no condition. */
function reachableTiers(tiers: readonly Component[][], worlds: Worlds): readonly Component[][] {
  const last = tiers.findIndex((tier) => tier.some((bean) => !worlds.isConditional(bean)));
  return last < 0 ? tiers : tiers.slice(0, last + 1);
}

function examplesOf(point: InjectionPoint, source: Source, tiers: readonly Component[][]): Case<Failure>[] {
  const { owner, worlds } = source;
  const beans = tiers.flat();
  // Settings that are independent fork each other's worlds, but then two can clash, and the first world shows that.
  const limit = 4 * beans.length;
  const faultsUnder = (profiles: readonly string[], given: readonly Component[]): Case<Failure>[] =>
    worlds
      .explore(given, (has) => autowire(point, source, has, false), limit, profiles)
      .filter((one): one is Case<Failure> => !isArgument(one.outcome));
  const asExample = (...parts: readonly World[]): World => ({
    facts: parts.flatMap(({ facts }) => facts),
    hasUnlistedValue: parts.some(({ hasUnlistedValue }) => hasUnlistedValue),
    isExample: true,
  });
  if (worlds.shareSettings(owner, beans)) {
    const faults = worlds.proved.flatMap((profiles) => faultsUnder(profiles, [owner]));
    return faults.map(({ world, outcome }) => ({ world: asExample(world), outcome }));
  }

  const known = examples.get(worlds) ?? new Map<string, Case<Failure>[][]>();
  const key = `${point.absent ? 'optional' : 'required'} ${tiers.map((tier) => tier.map(({ id }) => id).join()).join(';')}`;
  if (!known.has(key))
    examples.set(
      worlds,
      known.set(
        key,
        worlds.proved.map((profiles) => faultsUnder(profiles, [])),
      ),
    );
  return worlds.proved.flatMap((profiles, place) =>
    (known.get(key)?.[place] ?? []).flatMap(({ world, outcome }) =>
      worlds
        .explore([owner], () => undefined, Infinity, profiles)
        .map((ofOwner) => ({ world: asExample(ofOwner.world, world), outcome: { ...outcome, point } })),
    ),
  );
}
