import type { Component, Constructor, InjectionPoint } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import {
  isArgument,
  type Argument,
  type Failure,
  type Filled,
  type PlannedBean,
  type Recipe,
  type Satisfied,
  type Wiring,
} from '../model/plan.js';
import type { Case } from '../model/worlds.js';
import { autowire, byPrecedence, type Source } from './autowire.js';
import { candidatesOf, determineConstructor } from './constructor.js';
import { settle } from './settle.js';

/** The most cases in which one bean's constructors are compared. */
const MAX_CASES = 4096;

/** Decides what one bean gets, in every world. Its processors are added later. */
export function planBean(source: Source, holder: Component | undefined): PlannedBean {
  const { owner, worlds } = source;
  const faults: Case<Wiring | Failure>[] = [];
  const everywhere = (outcome: Wiring | Failure): void =>
    void faults.push(...worlds.having([owner]).map((world) => ({ world, outcome })));
  const settled = (point: InjectionPoint, allowEmpty: boolean): Argument | Failure => {
    const found = settle(point, source, allowEmpty);
    faults.push(...found.faults);
    return found.outcome;
  };
  const fill = (point: InjectionPoint): Filled[] => {
    const argument = settled(point, true);
    if (!isArgument(argument)) everywhere(argument);
    return isArgument(argument) ? [{ point, argument }] : [];
  };

  // With one candidate there is nothing to compare, so its points are settled one by one, each against its own conditions.
  const isSole = candidatesOf(owner).length <= 1;
  const sole = isSole && determineConstructor(owner, source.pool, settled);
  const cases = sole ? worlds.having([owner]).map((world) => ({ world, outcome: sole })) : compareConstructors(source);
  faults.push(...cases.filter(({ outcome }) => outcome.kind !== 'wired'));
  return {
    component: owner,
    wiring: cases.find(({ outcome }) => outcome.kind === 'wired')?.outcome ??
      cases[0]?.outcome ?? { kind: 'no-default' },
    recipes: recipesOf(cases, source),
    injections: owner.injections.map((injection) => ({ injection, filled: injection.points.flatMap(fill) })),
    holder,
    dependsOn: owner.dependsOn.flatMap(fill),
    processors: [],
    skippedProcessors: [],
    faults,
  };
}

function compareConstructors(source: Source): Case<Wiring>[] {
  const { owner, pool, worlds } = source;
  const cases = worlds.explore(
    [owner],
    (has) =>
      determineConstructor(owner, pool, (point, allowEmpty) => {
        // Whether this one bean is there changes nothing about the choice.
        const isMoot = point.absent && pool.ofType(point.type).length <= 1;
        return autowire(point, source, isMoot ? () => true : has, allowEmpty);
      }),
    MAX_CASES,
  );
  return cases.length < MAX_CASES
    ? cases
    : worlds.having([owner]).map((world) => ({ world, outcome: { kind: 'undecidable' } }));
}

/** One for each constructor that some world chooses, with the beans that any of those worlds gives it. */
function recipesOf(cases: readonly Case<Wiring>[], source: Source): Recipe[] {
  const wired = cases.flatMap(({ world, outcome }) =>
    outcome.kind === 'wired' ? [{ world, chosen: outcome.chosen }] : [],
  );
  return [...groupBy(wired, ({ chosen }): Constructor[] => [chosen.candidate])].map(([candidate, group]) => {
    const variants = [...new Set<Satisfied>(group.map(({ chosen }) => chosen))];
    const filled = candidate.parameters.map((point, place): Filled => {
      const given = variants.map((variant) => variant.arguments[place] as Argument);
      const beans = [...new Set(given.flatMap((argument) => (argument.kind === 'bean' ? argument.beans : [])))];
      return {
        point,
        argument:
          variants.length > 1 && beans.length > 0
            ? { kind: 'bean', beans: byPrecedence(beans, point, source.pool) }
            : (given[0] as Argument),
      };
    });
    return { worlds: group.map(({ world }) => world), candidate, filled };
  });
}
