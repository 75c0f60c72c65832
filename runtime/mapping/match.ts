import {
  compareConsumes,
  compareNameConditions,
  compareProduces,
  holds,
  matchConsumes,
  matchProduces,
} from './conditions.js';
import type { Mapping, MappingDefinition, Match, Variant } from './mapping.js';
import { isLiteral, matchPattern, type SplitPath } from './pattern.js';
import type { RequestInfo } from './request-info.js';
import { compareSpecificity } from './specificity.js';

const NONE: readonly never[] = [];

/** For each declared path that matches, its first variant that does; best first. */
export function matchPaths<D extends MappingDefinition>(mapping: Mapping<D>, path: SplitPath): Variant<D>[] {
  const found: Variant<D>[] = [];
  for (const variants of mapping.variants) {
    const variant = variants.find(({ pattern }) => matchPattern(pattern, path));
    if (variant) found.push(variant);
  }
  return found.length > 1 ? found.sort((a, b) => compareSpecificity(a.specificity, b.specificity)) : found;
}

/** Higher is better: 3 for a declared method, 2 for GET standing in for HEAD, 1 for none declared, 0 for no match. */
export function methodFit({ methods }: Mapping, { method, isPreflight }: RequestInfo): number {
  if (methods.length === 0) return Number(method !== 'OPTIONS' || isPreflight);
  if (methods.includes(method)) return 3;
  return method === 'HEAD' && methods.includes('GET') ? 2 : 0;
}

export function paramsHold({ params }: Mapping, requestInfo: RequestInfo): boolean {
  return params.every((param) => {
    const { query } = requestInfo;
    // An <input type="image" name="x"> is submitted as x.x and x.y.
    const asImage = param.value === undefined ? (query.get(`${param.name}.x`) ?? query.get(`${param.name}.y`)) : null;
    return holds(param, query.get(param.name) ?? asImage ?? undefined);
  });
}

// A preflight carries none of the real request's headers, so every condition on them holds for it.

export function consumedBy({ consumes, definition }: Mapping, requestInfo: RequestInfo): Match['consumes'] | undefined {
  if (consumes.length === 0 || requestInfo.isPreflight || (definition.optionalBody && !requestInfo.hasBody))
    return NONE;
  return matchConsumes(consumes, requestInfo.contentType);
}

export function producedBy({ produces }: Mapping, requestInfo: RequestInfo): Match['produces'] | undefined {
  return produces.length === 0 || requestInfo.isPreflight ? NONE : matchProduces(produces, requestInfo.accepted);
}

function headersHold({ headers, conditions }: Mapping, requestInfo: RequestInfo): boolean {
  if (requestInfo.isPreflight) return true;
  const { request } = requestInfo;
  return (
    headers.every((header) => holds(header, requestInfo.header(header.name))) &&
    (request === undefined || conditions.every(({ matcher, value }) => matcher.matches(value, request)))
  );
}

/** Tests a mapping that has a pattern for `path` against the rest of the request. */
export function match<D extends MappingDefinition>(
  mapping: Mapping<D>,
  path: SplitPath,
  requestInfo: RequestInfo,
): Match<D> | undefined {
  if (methodFit(mapping, requestInfo) === 0) return undefined;
  if (mapping.onlyMatch) return mapping.onlyMatch;
  if (!paramsHold(mapping, requestInfo)) return undefined;
  const consumes = consumedBy(mapping, requestInfo);
  const produces = consumes && producedBy(mapping, requestInfo);
  if (!consumes || !produces || !headersHold(mapping, requestInfo)) return undefined;
  return { mapping, variants: matchPaths(mapping, path) as [Variant<D>], consumes, produces };
}

/**
 * Whether the request's path equals one of the mapping's literal paths. As in Spring, such matches exclude all others.
 */
export const isDirect = ({ variants }: Match): boolean =>
  variants.some(({ pattern, declared }) => pattern === declared && isLiteral(pattern));

type Criterion = (a: Match, b: Match, requestInfo: RequestInfo) => number;

const byMethod: Criterion = (a, b, requestInfo) =>
  methodFit(b.mapping, requestInfo) - methodFit(a.mapping, requestInfo);

const byPatterns: Criterion = (a, b) => {
  for (const [index, variant] of a.variants.entries()) {
    const other = b.variants[index];
    const order = other && compareSpecificity(variant.specificity, other.specificity);
    if (order) return order;
  }
  return b.variants.length - a.variants.length;
};

const byCustomConditions: Criterion = ({ mapping: a }, { mapping: b }, { request, isPreflight }) => {
  if (request === undefined || isPreflight) return 0;
  for (const { matcher, value } of a.conditions) {
    const other = b.conditions.find((condition) => condition.matcher === matcher);
    const order = other && matcher.compare?.(value, other.value, request);
    if (order) return order;
  }
  return b.conditions.length - a.conditions.length;
};

/** Spring's order of precedence. Each criterion is negative if `a` is the better match. */
export const CRITERIA: readonly (readonly [name: string, compare: Criterion])[] = [
  ['path', (a, b) => Number(isDirect(b)) - Number(isDirect(a))],
  [
    'method',
    (a, b, requestInfo) =>
      requestInfo.method === 'HEAD' && !requestInfo.isPreflight ? byMethod(a, b, requestInfo) : 0,
  ],
  ['path', byPatterns],
  ['params', (a, b) => compareNameConditions(a.mapping.params, b.mapping.params)],
  [
    'headers',
    (a, b, { isPreflight }) => (isPreflight ? 0 : compareNameConditions(a.mapping.headers, b.mapping.headers)),
  ],
  ['consumes', (a, b) => compareConsumes(a.consumes, b.consumes)],
  [
    'produces',
    (a, b, requestInfo) =>
      a.produces.length + b.produces.length === 0
        ? 0
        : compareProduces(a.produces, b.produces, requestInfo.accepted ?? NONE),
  ],
  ['method', byMethod],
  ['custom condition', byCustomConditions],
];

export function compareMatches(a: Match, b: Match, requestInfo: RequestInfo): number {
  for (const [, compare] of CRITERIA) {
    const order = compare(a, b, requestInfo);
    if (order !== 0) return order;
  }
  return 0;
}
