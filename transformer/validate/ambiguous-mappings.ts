import type { MediaCondition, NameCondition } from '../../runtime/mapping/conditions.js';
import type { Mapping, MappingDefinition } from '../../runtime/mapping/mapping.js';
import { compareMatches } from '../../runtime/mapping/match.js';
import { formatMediaType, isConcrete, sameEssence } from '../../runtime/mapping/media-type.js';
import type { SplitPath } from '../../runtime/mapping/pattern.js';
import { RequestInfo } from '../../runtime/mapping/request-info.js';
import { contenders, Registry } from '../../runtime/mapping/registry.js';
import { compareSpecificity } from '../../runtime/mapping/specificity.js';
import { ambiguousMapping } from '../diagnostics/catalogue.js';
import { mayOverlap } from '../model/pattern-relations.js';
import type { PlannedRoute } from '../model/plan.js';
import { duplicatedRequest, haveSameCustomConditions } from './duplicate-mappings.js';
import { examplePaths } from './example-paths.js';
import type { Rule } from './rule.js';

/** Warns of a tie only if it finds an example request, and the real registry confirms it. */
export const ambiguousMappings: Rule = ({ plan, options, report }) => {
  if (plan.possibleTies.length === 0) return;
  const registry = new Registry<MappingDefinition>(
    plan.routes.map((route) => ({ ...route, conditions: [] })),
    options.match,
  );
  const mappings = new Map(plan.routes.map((route, rank) => [route, registry.mappings[rank] as Mapping]));
  const reported = new Set<PlannedRoute>();

  for (const [first, second] of plan.possibleTies) {
    const [a, b] = [mappings.get(first) as Mapping, mappings.get(second) as Mapping];
    if (reported.has(second) || !mayTie(a, b) || !haveSameCustomConditions(first, second)) continue;
    if (duplicatedRequest(first, second) !== undefined) continue;
    const example = findTie(registry, a, b);
    if (!example) continue;
    reported.add(second);
    const headers = Object.entries(example.headers).map(([name, value]) => `${name}: ${String(value)}`);
    const request = `${example.method} ${example.url}${headers.length > 0 ? ` with ${headers.join(' and ')}` : ''}`;
    report(
      ambiguousMapping.tie(second.location, first, second, request),
      plan.scenarios.having([first.controller, second.controller]),
    );
  }
};

function mayTie(a: Mapping, b: Mapping): boolean {
  const clash = (ours: readonly NameCondition[], theirs: readonly NameCondition[]): boolean =>
    ours.length !== theirs.length ||
    ours.some((x) =>
      theirs.some(
        (y) =>
          x.name === y.name && !x.negated && !y.negated && x.value !== (y.value ?? x.value) && x.value !== undefined,
      ),
    );
  const areApart = (ours: readonly MediaCondition[], theirs: readonly MediaCondition[]): boolean =>
    ours.length > 0 &&
    theirs.length > 0 &&
    [...ours, ...theirs].every(({ media, negated }) => !negated && isConcrete(media)) &&
    !ours.some((x) => theirs.some((y) => sameEssence(x.media, y.media)));
  const mayLackBody = a.definition.optionalBody && b.definition.optionalBody;
  return (
    !clash(a.params, b.params) &&
    !clash(a.headers, b.headers) &&
    (mayLackBody || !areApart(a.consumes, b.consumes)) &&
    !areApart(a.produces, b.produces)
  );
}

function findTie(registry: Registry<MappingDefinition>, a: Mapping, b: Mapping): RequestInfo | undefined {
  for (const ours of a.variants.flat()) {
    for (const theirs of b.variants.flat()) {
      if (compareSpecificity(ours.specificity, theirs.specificity) !== 0) continue;
      if (!mayOverlap(ours.pattern, theirs.pattern)) continue;
      for (const path of examplePaths(ours.pattern, theirs.pattern)) {
        const tie = exampleRequests(a, b, path).find((request) => {
          const [ofA, ofB] = contenders([a, b], path, request);
          if (!ofA || !ofB || compareMatches(ofA, ofB, request) !== 0) return false;
          return contenders(registry.candidates(path), path, request).every(
            (other) => compareMatches(ofA, other, request) <= 0 && compareMatches(ofB, other, request) <= 0,
          );
        });
        if (tie) return tie;
      }
    }
  }
  return undefined;
}

function exampleRequests(a: Mapping, b: Mapping, { segments, trailingSlash }: SplitPath): RequestInfo[] {
  const query = new URLSearchParams(valuesMeeting([...a.params, ...b.params])).toString();
  const url = `${segments.map((segment) => `/${encodeURIComponent(segment)}`).join('')}${trailingSlash ? '/' : ''}${query && `?${query}`}`;
  const headers = Object.fromEntries(valuesMeeting([...a.headers, ...b.headers]));
  const shared =
    a.methods.length > 0 ? a.methods.filter((method) => b.methods.includes(method)) : ['GET', 'POST', 'DELETE'];
  return shared.flatMap((method) =>
    mediaHeaders('content-type', [...a.consumes, ...b.consumes]).flatMap((contentType) =>
      mediaHeaders('accept', [...a.produces, ...b.produces]).map(
        (accept) => new RequestInfo(method, url, { ...headers, ...contentType, ...accept }),
      ),
    ),
  );
}

function valuesMeeting(conditions: readonly NameCondition[]): [string, string][] {
  const values = new Map<string, string>();
  for (const { name, value, negated } of conditions) {
    if (!negated && (value !== undefined || !values.has(name))) values.set(name, value ?? 'x');
  }
  return [...values];
}

function mediaHeaders(name: string, conditions: readonly MediaCondition[]): Record<string, string>[] {
  if (conditions.length === 0) return [{}];
  const concrete = conditions.map(({ media }) =>
    formatMediaType(media).replace('*/*', 'text/*').replace('*', 'example'),
  );
  return [{}, ...[...new Set([...concrete, 'application/example'])].map((type) => ({ [name]: type }))];
}
