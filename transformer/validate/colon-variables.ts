import { colonVariable } from '../diagnostics/catalogue.js';
import type { Rule } from './rule.js';

/** The names that Express would treat as variables. A colon within a segment, as in `/a:batch`, is meant as text. */
const colonNamesIn = (paths: readonly string[]): string[] =>
  paths.flatMap((path) => (path.includes(':') && path.match(/(?<=(?:^|\/):)[\p{L}_$][\p{L}\p{N}_$]*/gu)) || []);

/** `/:id` matches only that literal text, so a route returns 404, and an interceptor or a CORS rule covers nothing. */
export const colonVariables: Rule = ({ project, plan, report }) => {
  for (const { paths, handler, controller } of plan.routes) {
    for (const name of colonNamesIn(paths)) {
      // A handler that requires the variable already has an error that says the same.
      if (handler.parameters.some((one) => one.source === 'path' && one.key === name && !one.absent)) continue;
      const ofClass = controller.controller?.mapping;
      const mapping = ofClass && colonNamesIn(ofClass.paths).includes(name) ? ofClass : handler.mapping;
      report(colonVariable.inPath(mapping?.location, name));
    }
  }
  for (const { bean, include, exclude } of plan.interceptors) {
    for (const name of colonNamesIn([...include, ...exclude]))
      report(colonVariable.inPath(bean.interceptor?.location, name));
  }
  for (const { path, location } of project.corsRules) {
    for (const name of colonNamesIn([path])) report(colonVariable.inPath(location, name));
  }
};
