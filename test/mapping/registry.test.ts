import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileMapping } from '../../runtime/mapping/mapping.js';
import { compareMatches, match, matchPaths } from '../../runtime/mapping/match.js';
import { captureVariables, matchPattern, parsePattern } from '../../runtime/mapping/pattern.js';
import { RequestInfo } from '../../runtime/mapping/request-info.js';
import { choose, Registry } from '../../runtime/mapping/registry.js';
import { readPath } from '../../runtime/mapping/request-path.js';
import { matchGlob, parseSegment } from '../../runtime/mapping/segment.js';
import { rank } from '../../transformer/resolve/ranking.js';
import { matchOptions, pattern, route, someOf, urlFrom } from './arbitraries.js';

const paths = fc.uniqueArray(pattern, { minLength: 1, maxLength: 2 });
const anyRoute = fc
  .oneof(
    fc.record({ paths, methods: someOf('GET', 'POST') }),
    fc.record({
      paths,
      methods: someOf('GET', 'POST', 'HEAD', 'OPTIONS'),
      params: someOf('x', 'x=1', '!y'),
      headers: someOf('x-a', '!x-b'),
      consumes: someOf('text/plain', 'text/*', '!application/json'),
      produces: someOf('text/html', 'application/json', 'text/*'),
    }),
  )
  .map(route);

const requestTo = (routes) =>
  fc.record({
    method: fc.constantFrom('GET', 'GET', 'POST', 'HEAD', 'OPTIONS'),
    url: urlFrom(routes.flatMap((found) => found.paths)),
    query: fc.constantFrom('', '?x=1', '?x=1&y'),
    headers: fc.record({
      'x-a': fc.constantFrom('1', undefined),
      'content-type': fc.constantFrom('text/plain', 'text/html', undefined),
      accept: fc.constantFrom(undefined, 'text/*', 'application/json, text/html;q=0.5'),
    }),
  });

test('the ranked registry agrees with a plain scan and sort of all mappings', () => {
  const seen = { contests: 0, ties: 0, shortCuts: 0 };
  const tables = fc
    .array(anyRoute, { minLength: 2, maxLength: 12, size: 'max' })
    .chain((routes) => fc.tuple(fc.constant(routes), fc.array(requestTo(routes), { minLength: 20, maxLength: 20 })));
  const agrees = ([routes, requests], options) => {
    const { ranked, contested, possibleTies } = rank(routes, options);
    const definitions = ranked.map((entry, place) => ({ ...entry.route, contested: contested.has(place) }));
    const registry = new Registry(definitions, options);
    const all = definitions.map((definition, place) => compileMapping(definition, place, options));

    for (const { method, url, query, headers } of requests) {
      const [path, question] = [readPath(url), new RequestInfo(method, url + query, headers)];
      const candidates = registry.candidates(path);
      const onPath = all.filter((mapping) => matchPaths(mapping, path).length > 0);
      expect(candidates.map((mapping) => mapping.rank)).toEqual(onPath.map((mapping) => mapping.rank));

      const compare = (a, b) => compareMatches(a, b, question);
      const sorted = onPath.flatMap((mapping) => match(mapping, path, question) ?? []).sort(compare);
      // Where Spring's comparator goes round in a circle, a sort has no one answer.
      if (sorted.some((a, index) => sorted.slice(index + 1).some((b) => compare(a, b) > 0))) continue;
      const best = sorted.filter((found) => compare(sorted[0], found) === 0).map(({ mapping }) => mapping.rank);
      const choice = choose(candidates, path, question);
      expect([choice?.best.mapping.rank, choice?.tied?.mapping.rank], url).toEqual([best[0], best[1]]);
      if (best.length > 1) expect(possibleTies).toContainEqual(best.slice(0, 2));

      if (best.length > 1) seen.ties++;
      else if (sorted.length > 1) seen[contested.has(best[0]) ? 'contests' : 'shortCuts']++;
    }
  };
  fc.assert(fc.property(tables, matchOptions, agrees), { seed: 3, numRuns: 300 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});

test('a table of mostly plain paths gives the candidates and variables that matching each pattern gives', () => {
  const segment = fc.oneof(
    { weight: 8, arbitrary: fc.constantFrom('a', 'b', 'c', '{x}', '{y}') },
    { weight: 1, arbitrary: fc.constantFrom('*', '**', 'a*', '*b', '{z:a}') },
  );
  const path = fc
    .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '', '', '/'))
    .map(([segments, ending]) => `/${segments.join('/')}${ending}`);
  const table = fc.array(fc.record({ paths: fc.uniqueArray(path, { minLength: 1, maxLength: 2 }) }), { maxLength: 6 });
  const below = (urls) => urls.flatMap((url) => ['a', 'b', 'c', 'ab'].map((text) => `${url}/${text}`));
  const urls = ['', ...below(['', ...below(['', ...below([''])])])].flatMap((url) => [url || '/', `${url}/`]);

  let readyMade = 0;
  const agrees = (definitions, options) => {
    const registry = new Registry(definitions, options);
    for (const url of urls) {
      const path = readPath(url);
      const candidates = registry.candidates(path);
      const onPath = registry.mappings.filter((mapping) => matchPaths(mapping, path).length > 0);
      expect(candidates.map(({ rank }) => rank).join(), url).toBe(onPath.map(({ rank }) => rank).join());
      if (candidates.length > 0 && candidates === registry.candidates(path)) readyMade++;
      for (const { pattern } of onPath.flatMap((mapping) => matchPaths(mapping, path))) {
        const variables = {};
        matchPattern(pattern, path, variables);
        expect(captureVariables(pattern, path)).toEqual(variables);
      }
    }
  };
  fc.assert(fc.property(table, fc.oneof(fc.constant({}), matchOptions), agrees), { seed: 3, numRuns: 200 });
  expect(readyMade).toBeGreaterThan(500);
});

test('a glob captures what a greedy regex would', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  const capturesAlike = (glob, value) => {
    const segment = parseSegment(glob);
    fc.pre(segment.kind === 'glob');
    const regex = new RegExp(`^${glob.replaceAll('?', '.').replaceAll('*', '(.*)')}$`, 'su');
    expect(matchGlob(segment, value)).toEqual(regex.exec(value)?.slice(1));
  };
  fc.assert(fc.property(text('a', 'b', '?', '*', '*'), text('a', 'a', 'b', '🐈'), capturesAlike), {
    seed: 3,
    numRuns: 2000,
  });
});

test('patterns that would make a regex backtrack for ever get their answer', () => {
  const matches = (text, url) => matchPattern(parsePattern(text), readPath(url));
  expect(matches(`/${'*a'.repeat(20)}*b*`, `/${'a'.repeat(8000)}`)).toBe(false);
  expect(matches(`${'/**/a'.repeat(20)}/**/b/**`, '/a'.repeat(4000))).toBe(false);
  expect(matches(`${'/**/a'.repeat(20)}/**/b/**`, `${'/a'.repeat(4000)}/b`)).toBe(true);
});

test.for([
  ['crossing variables', (n) => (n % 2 ? `/{tenant}/s${n}` : `/r${n}/{id}`)],
  ['globs', (n) => (n % 2 ? `/p${n}-*` : `/*.s${n}`)],
  ['one path', () => '/rpc'],
])('twice the routes leave at most twice the pairs to check: %s', ([, pathOf]) => {
  const pairsAmong = (length) =>
    rank(
      Array.from({ length }, (_, n) => route({ paths: [pathOf(n)] })),
      {},
    ).possibleTies.length;
  expect(pairsAmong(4000)).toBeLessThanOrEqual(2 * pairsAmong(2000));
});
