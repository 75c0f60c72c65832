import { describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { report, reportData, contextOf, under } from './subject.js';

const { listRoutes, listUnguarded } = reportData('routes');
const { explainRequest } = reportData('request');
const { routesText, unguardedText } = report('text/routes');
const { requestText } = report('text/request');

const project = build(`import type { FastifyRequest } from 'fastify';
@Interceptor({ include: ['/pets/**', '/files/secret/**'] }) @Order(1)
export class SignIn implements HandlerInterceptor { preHandle() { return true; } }
@Interceptor({ include: '/mode' }) @Profile('prod')
export class Audit implements HandlerInterceptor { preHandle() { return true; } }
@Component export class Since implements RequestMatcher<number> {
  matches(version: number, request: FastifyRequest) { return version <= Number(request.headers['version'] ?? 1); }
}
@RestController('/pets') export class Pets {
  @GetMapping('/{id}') @CrossOrigin({ origins: 'https://app.example' }) find() { return 'find'; }
  @GetMapping({ path: '/{id}', params: ['full', 'v=2'] }) full() { return 'full'; }
  @GetMapping('/**') any() { return 'any'; }
  @PutMapping({ path: '/{id}', headers: 'x-key', consumes: 'text/csv', produces: 'text/csv' }) put() { return 'put'; }
}
@RestController export class Others {
  @GetMapping('/files/**') file() { return 'file'; }
  @GetMapping('/hello') old() { return 'old'; }
  @GetMapping('/hello') @RequestCondition(Since, 2) recent() { return 'recent'; }
  @PostMapping({ path: '/note', consumes: 'application/json' }) note(body?: RequestBody<{ a: string }>) { return 'note'; }
}
@RestController @Profile('prod') export class Live { @GetMapping('/mode') mode() { return 'live'; } }
@RestController @Profile('!prod') export class Trial { @GetMapping('/mode') mode() { return 'trial'; } }
@RestController @Profile('spa') export class Shell { @DefaultHandler shell() { return 'shell'; } }
`);
const subject = contextOf(project);

const explain = (line, headers = {}, of = subject) => {
  const [method, url] = line.split(' ');
  return explainRequest(of, { method, url, headers });
};
const byHandler = (routes, pick) => Object.fromEntries(routes.map((route) => [route.handler, pick(route)]));

describe('the list', () => {
  test("has the server's order, and then the fallback", () => {
    const emitted = [...project.read('prewire/routes.js').matchAll(/handler: '(.*?)'/g)].map(([, name]) => name);
    expect(emitted.at(-1)).toBe('Shell.shell');
    expect(listRoutes(subject).map(({ handler }) => handler)).toEqual(emitted);
  });

  test('shows conditions, interceptors, CORS and places', () => {
    const text = routesText(listRoutes(subject)).replace(/ +/g, ' ');
    expect(text).toContain(`GET /pets/{id} Pets.find src/app.ts:10
 interceptors: signIn
 CORS: origins https://app.example; methods GET; maxAge 1800\n`);
    expect(text).toContain('Pets.put src/app.ts:13\n headers: x-key\n consumes: text/csv\n produces: text/csv\n');
    expect(text).toContain('Others.file src/app.ts:16\n interceptors: signIn (some paths)\n');
    expect(text).toContain('custom conditions: Since(2)');
    expect(text).toContain(
      'Live.mode src/app.ts:21\n only with profile prod\n interceptors: audit (with profile prod)',
    );
    expect(text).toContain('(any other request) Shell.shell');
  });

  test('leaves out what the profiles rule out', () => {
    const routes = byHandler(listRoutes(under(subject, 'default')), ({ interceptors }) => interceptors);
    expect(routes['Trial.mode']).toEqual([]);
    expect(routes).not.toHaveProperty(['Live.mode']);
  });
});

describe('unguarded routes', () => {
  test('tell never from some paths, and trust a guard that exists whenever its route does', () => {
    expect(byHandler(listUnguarded(subject, []), ({ guarded }) => guarded)).toEqual({
      'Others.file': 'some-paths',
      'Others.old': 'never',
      'Others.recent': 'never',
      'Others.note': 'never',
      'Trial.mode': 'never',
      'Shell.shell': 'some-paths',
    });
    expect(unguardedText(listUnguarded(subject, []))).toMatch(/^Never guarded:\n[^]*some paths:\n {2}GET \/files/);
  });

  test('can count some interceptors only', () => {
    expect(listUnguarded(subject, ['audit'])).toContainEqual(expect.objectContaining({ handler: 'Pets.find' }));
    expect(() => listUnguarded(subject, ['signin2'])).toThrow(
      "No interceptor is named 'signin2'. Did you mean 'signIn'?",
    );
  });

  test('do not count an interceptor that has no preHandle', () => {
    const other = contextOf(
      build(`@Interceptor export class Typo { prehandle() { return false; } }
        @Interceptor export class Timer { afterCompletion() {} }
        @RestController export class Admin { @GetMapping('/admin') show() {} }`),
    );
    expect(listUnguarded(other, [])).toMatchObject([{ handler: 'Admin.show', guarded: 'never' }]);
  });

  test('include those whose guard depends on a profile', () => {
    const other = contextOf(
      build(`@Interceptor @Profile('prod') export class Guard implements HandlerInterceptor { preHandle() { return true; } }
        @RestController export class A { @GetMapping('/a') a() { return 'a'; } }`),
    );
    expect(listUnguarded(other, [])).toMatchObject([{ guarded: 'conditionally' }]);
    expect(listUnguarded(under(other, 'prod'), [])).toEqual([]);
    expect(listUnguarded(under(other, 'dev'), [])).toMatchObject([{ guarded: 'never' }]);
  });
});

describe('a request', () => {
  test('has a winner, and a reason for each rival', () => {
    expect(requestText(explain('GET /pets/1?full', { accept: 'text/plain' }))).toMatchInlineSnapshot(`
      "GET /pets/1?full
        goes to Pets.find  src/app.ts:10
            interceptors: signIn

      Routes for this path:
        GET /pets/{id}  Pets.full  src/app.ts:11
            fails on params (needs v=2)
        PUT /pets/{id}  Pets.put   src/app.ts:13
            fails on method (needs PUT), headers (needs x-key), consumes (needs text/csv), produces (needs text/csv)
        GET /pets/{id}  Pets.find  src/app.ts:10
            wins
        GET /pets/**    Pets.any   src/app.ts:12
            matches, but Pets.find is the better match by path"
    `);
  });

  test('names the criterion by which a match loses', () => {
    expect(byHandler(explain('GET /pets/1?full&v=2').candidates, (one) => one.criterion ?? one.verdict)).toEqual({
      'Pets.full': 'wins',
      'Pets.find': 'params',
      'Pets.any': 'path',
      'Pets.put': 'fails',
    });
  });

  test('meets an interceptor only on its paths', () => {
    expect(explain('GET /files/secret%2Fa').outcomes).toMatchObject([{ interceptors: [{ name: 'signIn' }] }]);
    expect(explain('GET /files/open').outcomes).toMatchObject([{ interceptors: [] }]);
  });

  test('has an outcome for each profile, unless the profiles are named', () => {
    expect(requestText(explain('GET /mode'))).toMatchInlineSnapshot(`
      "GET /mode
        with profile prod: goes to Live.mode  src/app.ts:21
            interceptors: audit (with profile prod)
        with no profile prod: goes to Trial.mode  src/app.ts:22
            interceptors: none

      Routes for this path:
        GET /mode  Live.mode   src/app.ts:21
            may win
        GET /mode  Trial.mode  src/app.ts:22
            may win

      Profiles and settings are known only at start. --profile names the profiles."
    `);
    const { outcomes, candidates } = explain('GET /mode', {}, under(subject, 'prod'));
    expect(outcomes).toEqual([expect.objectContaining({ handler: 'Live.mode' })]);
    expect(byHandler(candidates, ({ verdict }) => verdict)).toEqual({ 'Live.mode': 'wins', 'Trial.mode': 'inactive' });
  });

  test('leaves a custom condition open', () => {
    expect(requestText(explain('GET /hello'))).toMatchInlineSnapshot(`
      "GET /hello
        if Since(2) holds: goes to Others.recent  src/app.ts:18
            interceptors: none
        otherwise: goes to Others.old  src/app.ts:17
            interceptors: none

      Routes for this path:
        GET /hello  Others.recent  src/app.ts:18
            may win
        GET /hello  Others.old     src/app.ts:17
            may win

      Custom conditions cannot be decided here. Between equal routes whose conditions hold, the matcher's compare decides."
    `);
  });

  test('is answered as by the server: a fallback, an optional body, a refusal', async () => {
    const call = await serve(project, { profiles: ['spa'] });
    for (const [line, headers, body, status, text] of [
      ['GET /nowhere', {}, undefined, 200, 'shell'],
      ['POST /note', {}, undefined, 200, 'note'],
      ['POST /note', { 'content-type': 'text/csv', 'content-length': '1' }, 'a', 415],
      ['DELETE /hello', {}, undefined, 405],
      ['GET /pets/%zz', {}, undefined, 400],
    ]) {
      const [outcome] = explain(line, headers, under(subject, 'spa')).outcomes;
      const response = await call(line, { headers, body });
      expect([response.status, outcome.status ?? 200], line).toEqual([status, status]);
      if (text) expect([response.text, outcome.handler.split('.')[1]], line).toEqual([text, text]);
    }
  });
});
