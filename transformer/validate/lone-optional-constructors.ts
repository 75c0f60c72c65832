import { loneOptionalConstructor } from '../diagnostics/catalogue.js';
import type { Rule } from './rule.js';

export const loneOptionalConstructors: Rule = ({ project, report }) => {
  for (const bean of project.components) {
    const [marked, other] = bean.constructors.filter(({ autowired }) => autowired);
    const hasFallback = bean.constructors.some(({ parameters }) => parameters.length === 0);
    if (marked?.autowired === 'optional' && !other && !hasFallback)
      report(loneOptionalConstructor.hint(marked.location, bean));
  }
};
