import { inspect, isDeepStrictEqual } from 'node:util';
import { BUILT_IN_CONDITIONS, type BuiltInCondition } from '../../runtime/mapping/fields.js';
import { parsePattern } from '../../runtime/mapping/pattern.js';
import type { Segment } from '../../runtime/mapping/segment.js';
import { duplicateMapping } from '../diagnostics/catalogue.js';
import { groupBy } from '../model/group-by.js';
import type { PlannedCondition, PlannedRoute } from '../model/plan.js';
import type { Scenario } from '../model/scenarios.js';
import type { Rule } from './rule.js';

export const duplicateMappings: Rule = ({ plan, report }) => {
  const { scenarios, fallbacks } = plan;
  const withBoth = (a: PlannedRoute, b: PlannedRoute): Scenario[] => scenarios.having([a.controller, b.controller]);
  const reported = new Set<PlannedRoute>();
  for (const group of groupBy(plan.routes, signaturesOf).values()) {
    for (const [place, second] of group.entries()) {
      for (let earlier = 0; earlier < place && !reported.has(second); earlier++) {
        const first = group[earlier] as PlannedRoute;
        const request = duplicatedRequest(first, second);
        if (request === undefined) continue;
        if (!scenarios.isConditional(first.controller)) reported.add(second);
        report(duplicateMapping.same(second.location, request, first, second), withBoth(first, second));
      }
    }
  }
  for (const [place, second] of fallbacks.entries()) {
    for (const first of fallbacks.slice(0, place))
      report(duplicateMapping.defaults(second.location, [first, second]), withBoth(first, second));
  }
};

/**
 * `GET /pets/{id}`, if two routes share a method and a pattern, ignoring variable names, and differ in no other
 * condition.
 */
export function duplicatedRequest(a: PlannedRoute, b: PlannedRoute): string | undefined {
  const method = a.methods.length + b.methods.length === 0 ? '' : a.methods.find((name) => b.methods.includes(name));
  if (method === undefined || conditionsOf(a) !== conditionsOf(b) || !haveSameCustomConditions(a, b)) return undefined;
  const ofA = a.paths.map(withoutNames);
  const path = b.paths.find((text) => ofA.includes(withoutNames(text)));
  return path && `${method} ${path}`.trim();
}

/** Duplicates have one of these in common, so no other routes need comparing. */
function signaturesOf(route: PlannedRoute): string[] {
  const custom = route.conditions.map((condition) => inspect(valuesOf(condition), { sorted: true, depth: 4 }));
  const conditions = conditionsOf(route) + custom.sort().join();
  const methods = route.methods.length > 0 ? route.methods : [''];
  return route.paths.map(withoutNames).flatMap((path) => methods.map((method) => method + path + conditions));
}

function conditionsOf(route: PlannedRoute): string {
  const media = (types: readonly string[]): string[] => types.map((type) => type.toLowerCase().replace(/\s/g, ''));
  const normalized = (key: BuiltInCondition): readonly string[] =>
    key === 'consumes' || key === 'produces' ? media(route[key]) : route[key];
  return JSON.stringify(BUILT_IN_CONDITIONS.map((key) => normalized(key).toSorted()));
}

const valuesOf = ({ declared }: PlannedCondition): unknown[] => declared.map(({ value }) => value);

export function haveSameCustomConditions(a: PlannedRoute, b: PlannedRoute): boolean {
  return (
    a.conditions.length === b.conditions.length &&
    a.conditions.every((ours) =>
      b.conditions.some(
        (theirs) => ours.matcher === theirs.matcher && isDeepStrictEqual(valuesOf(ours), valuesOf(theirs)),
      ),
    )
  );
}

function withoutNames(text: string): string {
  const { segments, trailingSlash } = parsePattern(text);
  const anonymous = (segment: Segment): unknown => {
    if (segment.kind === 'glob')
      return [segment.runs, segment.gaps.map(({ variable, regex }) => [variable === undefined, regex])];
    return segment.kind === 'any' ? segment.variable === undefined : segment.text;
  };
  return JSON.stringify([segments.map(anonymous), trailingSlash]);
}
