import { parsePattern } from '../../runtime/mapping/pattern.js';
import { variablesOf } from '../../runtime/mapping/segment.js';
import { invalidMapping, unboundParameter } from '../diagnostics/catalogue.js';
import type { Rule } from './rule.js';

/**
 * A path names each variable once, a required `PathVariable` is in every path of its handler, and an optional one is in
 * some path.
 */
export const pathVariables: Rule = ({ plan, report }) => {
  for (const route of [...plan.routes, ...plan.fallbacks]) {
    const paths = (route.paths.length > 0 ? route.paths : ['/**']).map((path) => ({
      path,
      variables: parsePattern(path).segments.flatMap(variablesOf),
    }));
    for (const { path, variables } of paths) {
      const repeated = variables.find((name, index) => variables.indexOf(name) !== index);
      if (repeated) report(invalidMapping.repeatedVariable(route.handler.mapping?.location, path, repeated));
    }
    for (const parameter of [...route.handler.parameters, ...(route.handler.preconditions?.parameters ?? [])]) {
      if (parameter.source !== 'path') continue;
      const { key = '' } = parameter;
      const lacking = paths.filter(({ variables }) => !variables.includes(key));
      const [first] = lacking;
      if (first && (!parameter.absent || lacking.length === paths.length)) {
        report(unboundParameter.noSuchVariable(parameter.location, key, route, first.path, first.variables));
      }
    }
  }
};
