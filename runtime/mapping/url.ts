import type { UrlVariables } from '../api/exchange.js';
import { matchPattern, type Pattern } from './pattern.js';
import { variablesOf, type Segment, type PathVariables } from './segment.js';

/** Fills the pattern that uses most of `variables`, and puts the rest in the query. Values stay text. */
export function buildUrl(name: string, patterns: readonly Pattern[], variables: UrlVariables): string {
  const given = new Map(Object.entries(variables).filter(([, value]) => value !== undefined));
  const usable = patterns
    .map((pattern) => ({ pattern, names: pattern.segments.flatMap(variablesOf) }))
    .filter(({ names }) => names.every((variable) => given.has(variable)))
    .sort((a, b) => b.names.length - a.names.length);
  if (!usable[0]) {
    const texts = patterns.map(({ text }) => text).join(' or ');
    throw new Error(`urlFor('${name}') needs a value for each variable of ${texts}.`);
  }

  const { pattern, names } = usable[0];
  const valueOf = (variable: string): string => String(given.get(variable));
  const segments = pattern.segments.filter(({ kind }) => kind !== 'deep').map((segment) => fill(segment, valueOf));
  const trailingSlash = pattern.trailingSlash || segments.length === 0;
  const captured: PathVariables = {};
  const leadsBack =
    !segments.some((segment) => /^\.{0,2}$/.test(segment)) &&
    matchPattern(pattern, { segments, trailingSlash }, captured) &&
    names.every((variable) => captured[variable] === valueOf(variable));
  if (!leadsBack) {
    throw new Error(
      `urlFor('${name}') would give /${segments.join('/')}, which ${pattern.text} does not read back as given.`,
    );
  }

  const query = new URLSearchParams();
  for (const [key, value] of given) {
    if (!names.includes(key)) for (const item of [value].flat()) query.append(key, String(item));
  }
  const path = segments.map((segment) => `/${encodeURIComponent(segment)}`).join('') + (trailingSlash ? '/' : '');
  return query.size > 0 ? `${path}?${query.toString()}` : path;
}

function fill(segment: Segment, valueOf: (variable: string) => string): string {
  if (segment.kind === 'any' && segment.variable !== undefined) return valueOf(segment.variable);
  if (segment.kind === 'literal') return segment.text;
  if (segment.kind !== 'glob') return '';
  const gaps = segment.gaps.map(({ variable }) => (variable === undefined ? '' : valueOf(variable)));
  return segment.runs.map((run, index) => run.join('') + (gaps[index] ?? '')).join('');
}
