import type { Component } from '../../../../../transformer/model/component.js';
import { not, type Condition } from '../../../../../transformer/model/condition.js';
import type { ScenarioResult, ActivationTest, Scenario } from '../../../../../transformer/model/scenarios.js';
import type { Subject } from './subject.js';

/** Whether the application can be started in `scenario` with the profiles that the user has named. */
export const isPossible = ({ profiles }: Subject, { facts }: Scenario): boolean =>
  !profiles || facts.every(({ atom, holds }) => atom.kind !== 'profile' || profiles.has(atom.name) === holds);

/** What `decide` comes to in each possible world that has all of `given`. */
export const casesOf = <T>(
  subject: Subject,
  given: readonly Component[],
  decide: (has: ActivationTest) => T,
): ScenarioResult<T>[] =>
  subject.plan.scenarios.explore(given, decide).filter(({ scenario }) => isPossible(subject, scenario));

/** Whether `beans` can exist together. */
export const mayExist = (subject: Subject, ...beans: Component[]): boolean =>
  casesOf(subject, beans, () => undefined).length > 0;

/** When a bean exists, in words. Unset if it always does. */
export function conditionOf(subject: Subject, { id }: Component): string | undefined {
  const condition = subject.plan.scenarios.beanConditions.get(id);
  return condition && describe(subject, condition);
}

/** What sets `scenarios` apart, in words. It leaves out the profiles if the user has named them. */
export function describeWorlds(subject: Subject, scenarios: readonly Scenario[]): string {
  const each = scenarios.map(({ facts }) =>
    facts
      .filter(({ atom }) => atom.kind !== 'profile' || !subject.profiles)
      .map(({ atom, holds }) => describe(subject, holds ? atom : not(atom)))
      .join(' and '),
  );
  return [...new Set(each)].join(', or ');
}

function describe(subject: Subject, condition: Condition, isOperand = false): string {
  const grouped = (text: string): string => (isOperand ? `(${text})` : text);
  switch (condition.kind) {
    case 'profile':
      return `profile ${condition.name}`;
    case 'property': {
      const { key, havingValue, matchIfMissing } = condition;
      const test = havingValue === undefined ? `setting ${key}` : `setting ${key}=${havingValue}`;
      return matchIfMissing ? `(${test} or unset)` : test;
    }
    case 'bean':
      return `bean ${subject.plan.components.find(({ id }) => id === condition.id)?.name ?? 'of the parent'}`;
    case 'not': {
      const text = describe(subject, condition.of, true);
      return `${text.startsWith('(') ? 'not' : 'no'} ${text}`;
    }
    default:
      return grouped(
        condition.of.map((part) => describe(subject, part, true)).join(condition.kind === 'all' ? ' and ' : ' or '),
      );
  }
}
