import { dependencyCycle } from '../diagnostics/catalogue.js';
import type { Rule } from './rule.js';

export const cycles: Rule = ({ plan, report }) => {
  for (const { scenario, outcome: beans } of plan.cycles) {
    const [first, second] = beans;
    const at = first?.location;
    report(first && !second ? dependencyCycle.itself(at, first) : dependencyCycle.through(at, beans), [scenario]);
  }
};
