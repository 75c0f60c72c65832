import { dependencyOn, type Component, type Constructor, type InjectionPoint } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import {
  isArgument,
  type Argument,
  type InjectionFailure,
  type ResolvedPoint,
  type PlannedBean,
  type Instantiation,
  type SatisfiedConstructor,
  type Wiring,
} from '../model/plan.js';
import type { ScenarioResult } from '../model/scenarios.js';
import { autowire, byPrecedence, type AutowireContext } from './autowire.js';
import { candidatesOf, determineConstructor } from './constructor.js';
import { resolvePoint } from './injection-point.js';
import { injectedCodecConvertersOf } from '../model/route-beans.js';

/** The most scenarios in which one bean's constructors are compared. */
const MAX_SCENARIOS = 4096;

/** Resolves the dependencies of one bean in every scenario. Its post-processors are added later. */
export function planBean(context: AutowireContext, factoryBean: Component | undefined): PlannedBean {
  const { owner, scenarios } = context;
  const faults: ScenarioResult<Wiring | InjectionFailure>[] = [];
  const failInAllScenarios = (outcome: Wiring | InjectionFailure): void =>
    void faults.push(...scenarios.having([owner]).map((scenario) => ({ scenario, outcome })));
  const resolveAndRecord = (point: InjectionPoint, allowEmpty: boolean): Argument | InjectionFailure => {
    const found = resolvePoint(point, context, allowEmpty);
    faults.push(...found.faults);
    return found.outcome;
  };
  const resolveRequired = (point: InjectionPoint): ResolvedPoint[] => {
    const argument = resolveAndRecord(point, true);
    if (!isArgument(argument)) failInAllScenarios(argument);
    return isArgument(argument) ? [{ point, argument }] : [];
  };

  // With one constructor there is nothing to compare, so each injection point is resolved separately, against its own
  // conditions.
  const isSole = candidatesOf(owner).length <= 1;
  const sole = isSole && determineConstructor(owner, context.beanIndex, resolveAndRecord);
  const cases = sole
    ? scenarios.having([owner]).map((scenario) => ({ scenario, outcome: sole }))
    : compareConstructors(context);
  faults.push(...cases.filter(({ outcome }) => outcome.kind !== 'wired'));
  // A missing or ambiguous converter is reported with the other adapters.
  const converters = injectedCodecConvertersOf(owner).flatMap((type): ResolvedPoint[] => {
    const point = dependencyOn(type, owner.location);
    const { outcome } = resolvePoint(point, context, false);
    return outcome.kind === 'bean' && !outcome.beans.includes(owner) ? [{ point, argument: outcome }] : [];
  });
  return {
    component: owner,
    wiring: cases.find(({ outcome }) => outcome.kind === 'wired')?.outcome ??
      cases[0]?.outcome ?? { kind: 'no-default' },
    instantiations: instantiationsOf(cases, context),
    injections: owner.injections.map((injection) => ({
      injection,
      resolvedPoints: injection.points.flatMap(resolveRequired),
    })),
    factoryBean,
    dependsOn: [...owner.dependsOn.flatMap(resolveRequired), ...converters],
    processors: [],
    skippedProcessors: [],
    advisedMethods: [],
    methodLists: new Map(),
    namedBeans: [],
    faults,
  };
}

function compareConstructors(context: AutowireContext): ScenarioResult<Wiring>[] {
  const { owner, beanIndex, scenarios } = context;
  const cases = scenarios.explore(
    [owner],
    (has) =>
      determineConstructor(owner, beanIndex, (point, allowEmpty) => {
        // An optional dependency with at most one candidate cannot affect which constructor is chosen.
        const isIrrelevant = point.absent && beanIndex.ofType(point.type).length <= 1;
        return autowire(point, context, isIrrelevant ? () => true : has, allowEmpty);
      }),
    MAX_SCENARIOS,
  );
  return cases.length < MAX_SCENARIOS
    ? cases
    : scenarios.having([owner]).map((scenario) => ({ scenario, outcome: { kind: 'undecidable' } }));
}

/** One for each constructor that some scenario chooses, with the beans that any of those scenarios passes to it. */
function instantiationsOf(cases: readonly ScenarioResult<Wiring>[], context: AutowireContext): Instantiation[] {
  const wired = cases.flatMap(({ scenario, outcome }) =>
    outcome.kind === 'wired' ? [{ scenario, chosen: outcome.chosen }] : [],
  );
  return [...groupBy(wired, ({ chosen }): Constructor[] => [chosen.candidate])].map(([candidate, group]) => {
    const variants = [...new Set<SatisfiedConstructor>(group.map(({ chosen }) => chosen))];
    const resolvedPoints = candidate.parameters.map((point, place): ResolvedPoint => {
      const given = variants.map((variant) => variant.arguments[place] as Argument);
      const beans = [...new Set(given.flatMap((argument) => (argument.kind === 'bean' ? argument.beans : [])))];
      return {
        point,
        argument:
          variants.length > 1 && beans.length > 0
            ? { kind: 'bean', beans: byPrecedence(beans, point, context.beanIndex) }
            : (given[0] as Argument),
      };
    });
    return { scenarios: group.map(({ scenario }) => scenario), candidate, resolvedPoints };
  });
}
