import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileMapping } from '../../runtime/mapping/mapping.js';
import { matchPaths } from '../../runtime/mapping/match.js';
import { matchPattern, parsePattern } from '../../runtime/mapping/pattern.js';
import { readingsOf } from '../../runtime/mapping/readings.js';
import { readPath } from '../../runtime/mapping/request-path.js';
import { covering } from '../../runtime/mapping/covering.js';
import { planInterceptors } from '../../transformer/resolve/interceptors.js';
import { matchOptions, pattern, urlFrom } from './arbitraries.js';

const cases = fc.uniqueArray(pattern, { minLength: 1, maxLength: 2 }).chain((paths) => {
  const related = fc.oneof(pattern, fc.constantFrom('/**', ...paths));
  return fc.record({
    paths: fc.constant(paths),
    include: fc.array(related, { minLength: 1, maxLength: 2 }),
    exclude: fc.array(pattern, { maxLength: 1 }),
    urls: fc.array(urlFrom(paths), { minLength: 10, maxLength: 10 }),
    options: matchOptions,
  });
});

test('binding interceptors at build agrees with testing each request', () => {
  const seen = { always: 0, sometimes: 0, never: 0 };
  const agrees = ({ paths, include, exclude, urls, options }) => {
    const mapping = compileMapping({ paths }, 0, options);
    const variants = mapping.variants.flat();
    const { bind, interceptors } = planInterceptors(
      [{ interceptor: { include, exclude } }],
      variants.map((variant) => variant.pattern),
      { properties: new Map() },
      expect.unreachable,
    );
    const [bound] = bind(variants);
    const binding = bound ? (bound.always ? 'always' : 'sometimes') : 'never';

    for (const url of urls) {
      const requestPath = readPath(url);
      const matched = matchPaths(mapping, requestPath);
      if (matched.length === 0) continue;
      seen[binding]++;
      const runs = covering(include, exclude)({ requestPath, match: { variants: matched } });
      if (binding !== 'sometimes') expect(runs, url).toBe(binding === 'always');
      const namesTheRoute = (reading) => matchPattern(matched[0].declared, reading);
      expect(readingsOf(requestPath, matched[0]).some(namesTheRoute), url).toBe(true);
      for (const idle of interceptors[0].idleIncludes)
        expect(matchPattern(parsePattern(idle), requestPath)).toBe(false);
    }
  };
  fc.assert(fc.property(cases, agrees), { seed: 3, numRuns: 2000 });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(500);
});
