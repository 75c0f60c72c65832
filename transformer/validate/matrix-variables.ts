import { unboundParameter } from '../diagnostics/catalogue.js';
import { respondingMethodsOf } from '../model/component.js';
import type { Rule } from './rule.js';

/** A `MatrixVariable` would always be missing unless its option is on. */
export const matrixVariables: Rule = ({ project, options, report }) => {
  if (options.match.matrixVariables) return;
  for (const { source, name, location } of project.components
    .flatMap(respondingMethodsOf)
    .flatMap(({ parameters }) => parameters)) {
    if (source === 'matrix') report(unboundParameter.matrixIsOff(location, name));
  }
};
