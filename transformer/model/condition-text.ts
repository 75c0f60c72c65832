import type { Condition } from './condition.js';
import type { Plan } from './plan.js';

/** A condition in words. */
export function describeCondition(plan: Plan, condition: Condition, isOperand = false): string {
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
      return `bean ${plan.components.find(({ id }) => id === condition.id)?.name ?? 'of the parent'}`;
    case 'not': {
      const text = describeCondition(plan, condition.of, true);
      return `${text.startsWith('(') ? 'not' : 'no'} ${text}`;
    }
    default:
      return grouped(
        condition.of
          .map((part) => describeCondition(plan, part, true))
          .join(condition.kind === 'all' ? ' and ' : ' or '),
      );
  }
}
