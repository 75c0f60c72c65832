import type { Component } from '../model/component.js';
import { describeCondition } from '../model/condition-text.js';
import { not } from '../model/condition.js';
import type { ScenarioResult, ActivationTest, Scenario } from '../model/scenarios.js';
import type { ReportContext } from './context.js';

/** Whether the application can be started in `scenario` with the profiles that the user has named. */
export const isPossible = ({ profiles }: ReportContext, { facts }: Scenario): boolean =>
  !profiles || facts.every(({ atom, holds }) => atom.kind !== 'profile' || profiles.has(atom.name) === holds);

/** The result of `decide` in each possible scenario in which all of `given` exist. */
export const exploreScenarios = <T>(
  context: ReportContext,
  given: readonly Component[],
  decide: (has: ActivationTest) => T,
): ScenarioResult<T>[] =>
  context.plan.scenarios.explore(given, decide).filter(({ scenario }) => isPossible(context, scenario));

/** Whether `beans` can exist together. */
export const mayExist = (context: ReportContext, ...beans: Component[]): boolean =>
  exploreScenarios(context, beans, () => undefined).length > 0;

/** When a bean exists, in words. Unset if it always does. */
export function conditionOf(context: ReportContext, { id }: Component): string | undefined {
  const condition = context.plan.scenarios.beanConditions.get(id);
  return condition && describeCondition(context.plan, condition);
}

/** What sets `scenarios` apart, in words. It leaves out the profiles if the user has named them. */
export function describeScenarios(context: ReportContext, scenarios: readonly Scenario[]): string {
  const each = scenarios.map(({ facts }) =>
    facts
      .filter(({ atom }) => atom.kind !== 'profile' || !context.profiles)
      .map(({ atom, holds }) => describeCondition(context.plan, holds ? atom : not(atom)))
      .join(' and '),
  );
  return [...new Set(each)].join(', or ');
}
