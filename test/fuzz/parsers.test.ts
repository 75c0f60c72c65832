import fc from 'fast-check';
import { expect, test } from 'vitest';
import { load } from '../support/build.js';
import * as inputs from './inputs.js';

const { matrixOf } = load('prewire/internal/mapping/matrix');
const { readPath } = load('prewire/internal/mapping/request-path');
const { parsePattern, matchPattern, captureVariables } = load('prewire/internal/mapping/pattern');
const { MappingSyntaxError, matchGlob, parseSegment, variablesOf } = load('prewire/internal/mapping/segment');
const { parseMediaType, parseAccept, formatMediaType } = load('prewire/internal/mapping/media-type');
const { forEachPair } = load('prewire/internal/web/fields');
const { NestedFields } = load('prewire/internal/web/nested-fields');
const { Input } = load('prewire/internal/values/input');
const { fromCookie } = load('prewire/internal/web/query');
const { setCookie } = load('prewire/internal/api/headers');
const { parseProfiles } = load('../../dist/runtime/values/profile-expression.js');

const check = (...property) => fc.assert(fc.property(...property), inputs.SETTINGS);
const anyText = fc.string({ unit: 'binary' });

test('a path is refused, or has segments that survive being encoded again', () => {
  check(inputs.paths, fc.constantFrom('/', '/', ''), (rest, start) => {
    const path = readPath(start + rest);
    if ('status' in path) return void expect([400, 414]).toContain(path.status);
    expect(path.segments.filter((segment) => ['', '.', '..'].includes(segment))).toEqual([]);
    const again = readPath(`/${path.segments.map(encodeURIComponent).join('/')}`);
    if (again.status !== 414) expect(again.segments).toEqual(path.segments);
  });
});

test('the matrix variables of an accepted path are lists of text', () => {
  check(inputs.matrices, (matrix) => {
    const path = readPath(`/a;${matrix}`);
    const parsed = 'status' in path ? {} : (matrixOf(parsePattern('/{first}/**'), path).first ?? {});
    expect(Object.getPrototypeOf(parsed)).toBe(Object.prototype);
    expect(Object.values(parsed).every((values) => values.every((value) => typeof value === 'string'))).toBe(true);
  });
});

test('a pattern is a syntax error, or captures all its variables wherever it matches', () => {
  check(inputs.patterns, inputs.paths, (text, target) => {
    let pattern;
    try {
      pattern = parsePattern(text);
    } catch (error) {
      return void expect(error).toBeInstanceOf(MappingSyntaxError);
    }
    // How long a regex takes is up to its author.
    const hasRegex = pattern.segments.some(({ regex }) => regex);
    for (const candidate of [`/${target}`, text.replace(/\{[^/]*?\}|[*?]/g, '1')]) {
      const path = readPath(hasRegex ? candidate.slice(0, 12) : candidate);
      if ('status' in path || !matchPattern(pattern, path)) continue;
      expect(new Set(Object.keys(captureVariables(pattern, path)))).toEqual(
        new Set(pattern.segments.flatMap(variablesOf)),
      );
    }
  });
});

test('a segment with regexes captures what one greedy regex would', () => {
  const GAPS = { '*': '.*', '{v}': '.*', '{v:a+}': 'a+', '{v:b|ab}': 'b|ab', '{v:.*?}': '.*?', '{v:a(?=-)}': 'a(?=-)' };
  const parts = fc.array(fc.constantFrom(...Object.keys(GAPS), '-', 'a', '?'), { maxLength: 5 });
  const text = fc.string({ unit: fc.constantFrom('a', 'a', 'b', '-', '😀'), maxLength: 8 });
  check(parts, parts, text, (before, after, given) => {
    const all = [...before, '{v:a+}', ...after];
    const source = all.map((part) => (part in GAPS ? `(${GAPS[part]})` : part.replace('?', '.'))).join('');
    expect(matchGlob(parseSegment(all.join('')), given)).toEqual(new RegExp(`^${source}$`, 'su').exec(given)?.slice(1));
  });
});

test('plain variables beside a regex do not make the longest path hang', () => {
  const segment = parseSegment('{name}-{version}-{os}-{arch}.{type:zip|tgz}');
  expect(matchGlob(segment, '-'.repeat(8000))).toBeUndefined();
  expect(matchGlob(segment, 'a-b-1-linux-x64.zip')).toEqual(['a-b', '1', 'linux', 'x64', 'zip']);
});

test('a media type is malformed, or reads the same once it is formatted', () => {
  check(inputs.mediaTypes, (text) => {
    const type = parseMediaType(text);
    if (type) expect(parseMediaType(formatMediaType(type))).toEqual({ ...type, quality: 1 });
    const qualities = parseAccept(text)?.map(({ quality }) => quality) ?? [];
    expect(qualities).toEqual(qualities.toSorted((a, b) => b - a));
  });
});

test('a cookie that Prewire sets is read back, whatever follows it', () => {
  check(anyText, inputs.cookies, (value, others) => {
    const cookie = `${setCookie('a', value, {}).split(';')[0]}; ${others}`;
    expect(fromCookie({ from() {} }, { request: { headers: { cookie } } }, 'a')).toBe(value);
  });
});

test('a query or a form has the values that the URL standard reads, and reaches no prototype', () => {
  const inherited = Reflect.ownKeys(Object.prototype);
  check(inputs.queries, (query) => {
    const text = query.replace(/[^ -~]/gu, encodeURIComponent);
    const values = [];
    const fields = new NestedFields(new Input(), 'any');
    forEachPair(text, undefined, (name, value) => {
      values.push(value);
      fields.add(name, value ?? '');
    });
    // Where the standard puts U+FFFD for invalid bytes, Prewire has no value.
    const standard = [...new URLSearchParams(`&${text}`)].filter(([name]) => name !== '').map(([, value]) => value);
    expect(values).toEqual(
      standard.map((value, index) => (values[index] === undefined && value.includes('\uFFFD') ? undefined : value)),
    );
    expect(Reflect.ownKeys(Object.prototype)).toEqual(inherited);
  });
});

test('a profile expression is malformed, or means what it does in JavaScript', () => {
  const holds = (condition, active) => {
    if (condition.kind === 'profile') return active.includes(condition.name);
    if (condition.kind === 'not') return !holds(condition.of, active);
    return condition.of[condition.kind === 'all' ? 'every' : 'some']((part) => holds(part, active));
  };
  check(inputs.profiles, fc.subarray(['a', 'b', 'id']), (text, active) => {
    const condition = parseProfiles(text);
    if (!condition) return;
    const script = text.replace(/[^!&|()\s]+/g, (name) => String(active.includes(name)));
    expect(holds(condition, active)).toBe(Boolean(new Function(`return (${script})`)()));
  });
});
