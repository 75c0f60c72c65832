// The fixes for a path variable that is misspelt, or written as in Express.
import type { PlannedRoute } from '../model/plan.js';
import type { Location } from '../model/source.js';
import { propose, type ProposedFix } from './fix.js';
import { closest } from '../../runtime/values/suggestion.js';

export const hasColonVariable = (path: string, name: string): boolean => path.split(/(?=\W)/).includes(`:${name}`);

export const braceFix = (name: string, at?: Location): ProposedFix =>
  propose(`Change :${name} to {${name}}`, { kind: 'brace-variable', at, name });

/** For a parameter whose variable `key` is not among the `variables` of `path`. */
export function pathVariableFixes(
  key: string,
  route: PlannedRoute,
  path: string,
  variables: readonly string[],
): ProposedFix[] {
  if (hasColonVariable(path, key)) {
    return [route.handler.mapping, route.controller.controller?.mapping].flatMap((mapping) =>
      mapping?.paths.some((one) => hasColonVariable(one, key)) ? braceFix(key, mapping.location) : [],
    );
  }
  const inEveryPath = variables.filter((name) =>
    route.paths.every((one) => one.includes(`{${name}}`) || one.includes(`{${name}:`)),
  );
  const unbound = inEveryPath.filter(
    (name) => !route.handler.parameters.some((one) => one.source === 'path' && one.key === name),
  );
  const meant = closest(key, unbound);
  return (meant === undefined ? unbound : [meant]).map((name) =>
    propose(`Bind the path variable '${name}'`, { kind: 'name-marker', marker: 'PathVariable', name }),
  );
}
