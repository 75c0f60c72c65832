import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { OPTION_SETS, spellingsOf } from './spellings.js';

describe('the chain', () => {
  const interceptor = (name, order, options = '') => `
    @Interceptor(${options}) @Order(${order}) export class ${name} implements HandlerInterceptor {
      async preHandle(exchange: Exchange) {
        await step(exchange, 'pre:${name}');
        const verdict = exchange.request.headers['x-verdict-${name.toLowerCase()}'];
        return verdict === undefined ? true : JSON.parse(String(verdict));
      }
      postHandle(exchange: Exchange, result: unknown) { return step(exchange, 'post:${name}'); }
      afterCompletion(exchange: Exchange, error: unknown) {
        errors.push((error as Error | undefined)?.message);
        return step(exchange, 'after:${name}');
      }
    }`;

  const log = [];
  let project, call, trace, errors;
  beforeAll(async () => {
    project = build(`
      export const trace: string[] = [];
      export const errors: unknown[] = [];
      async function step({ request, reply }: Exchange, name: string) {
        trace.push(name);
        if (request.headers['x-throw'] === name) throw new Error(name);
        if (request.headers['x-hold'] === name) await new Promise((resolve) => reply.raw.once('close', resolve));
      }
      @RestController export class Work {
        @RequestMapping(['/work', '/work/{kind}']) async work(exchange: Exchange) { await step(exchange, 'handler'); return 'done'; }
        @GetMapping('/endless') endless({ reply }: Exchange) { reply.raw.write('begun'); trace.push('handler'); }
      }
      ${interceptor('B', 2, "{ include: ['/work/**', '/endless', '/wrok/**'], exclude: '/work/open' }")}
      ${interceptor('A', 1)}`);
    ({ trace, errors } = project.module());
    call = await serve(project, { logger: { level: 'error', stream: { write: (line) => log.push(line) } } });
  });
  beforeEach(() => void (trace.length = errors.length = log.length = 0));

  const traced = (expected) => vi.waitFor(() => expect(trace.join(' ')).toBe(expected), 10_000);
  const WHOLE = 'pre:A pre:B handler post:B post:A after:B after:A';

  test.for([
    ['all is well', {}, 200, WHOLE, undefined],
    ['B says false', { 'x-verdict-b': 'false' }, 403, 'pre:A pre:B after:A', undefined],
    ['B says 1, not true', { 'x-verdict-b': '1' }, 403, 'pre:A pre:B after:A', undefined],
    ['preHandle throws', { 'x-throw': 'pre:B' }, 500, 'pre:A pre:B after:A', 'pre:B'],
    ['the handler throws', { 'x-throw': 'handler' }, 500, 'pre:A pre:B handler after:B after:A', 'handler'],
    ['postHandle throws', { 'x-throw': 'post:B' }, 500, 'pre:A pre:B handler post:B after:B after:A', 'post:B'],
  ])('%s', async ([, headers, status, expected, error]) => {
    expect((await call('GET /work', { headers })).status).toBe(status);
    await traced(expected);
    expect(errors.at(-1)).toBe(error);
  });

  test('an error in afterCompletion is logged and stops no other', async () => {
    expect((await call('GET /work', { headers: { 'x-throw': 'after:B' } })).text).toBe('done');
    await traced(WHOLE);
    expect(log.join()).toContain('afterCompletion of B failed');
  });

  test('an exclude beats an include', async () => {
    await call('GET /work/open');
    await traced('pre:A handler post:A after:A');
  });

  test.for([
    ['/work', 'pre:B', WHOLE],
    ['/work', 'handler', WHOLE],
    ['/work', 'post:B', WHOLE],
    ['/endless', 'post:A', WHOLE],
  ])('afterCompletion runs once when the client of %s leaves during %s', async ([path, step, expected]) => {
    const headers = path === '/work' ? { 'x-hold': step } : {};
    const client = call.open(`GET ${path}`, { headers });
    client.outgoing.end();
    await vi.waitUntil(() => trace.includes(step), 10_000);
    expect(trace).not.toContain('after:B');
    client.leave();
    await traced(expected);
  });

  test('an include that matches no route is a warning', () => {
    expect(project.codes).toEqual(['unmatched-include']);
    expect(project.report).toContain('/wrok/**');
  });
});

const SOURCE = `
  @RestController export class Site {
    @GetMapping(['/admin', '/admin/users/{id}', '/admin/files/**', '/report', '/{name}-log', '/dir/'])
    guarded(exchange: Exchange) { exchange.reply.header('x-needs-guard', 'yes'); }
    @GetMapping('/docs/{name}') doc(name: PathVariable<string>, exchange: Exchange) {
      exchange.reply.header('x-needs-guard', /^\\/*secret(\\/|$)/.test(name) ? 'yes' : 'no');
    }
    @GetMapping('/admin/login') login(exchange: Exchange) { exchange.reply.header('x-needs-guard', 'no'); }
  }
  @Interceptor({ include: ['/admin/**', '/report', '/*-log', '/dir/', '/docs/secret/**'], exclude: ['/admin/login', '/open-log'] })
  export class Guard implements HandlerInterceptor {
    preHandle(exchange: Exchange) { exchange.reply.header('x-guard', 'ran'); return true; }
  }`;

const TARGETS = [
  ...['/admin', '/admin/users/login', '/admin/files/a/login', '/admin/login', '/report', '/a.b-log', '/dir/'],
  ...['/docs/secret', '/docs/secret%2Fa', '/docs/%2Fsecret', '/docs/public'],
];

test.for(OPTION_SETS)('no spelling of a URL reaches a handler without its interceptor: %j', async (entry) => {
  const call = await serve(build(SOURCE, { entry }));
  let reached = 0;
  const isGuarded = async (method, url) => {
    const { status, headers } = await call(`${method} ${url}`);
    expect(status).toBeLessThan(500);
    if (headers['x-needs-guard'] !== 'yes') return;
    reached++;
    expect(headers['x-guard']).toBe('ran');
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom('GET', 'HEAD'), spellingsOf(TARGETS), isGuarded), {
    seed: OPTION_SETS.indexOf(entry),
    numRuns: 200,
    examples: [['GET', '/a.b-log.tar.gz']],
  });
  expect(reached).toBeGreaterThan(30);
  expect((await call('GET /admin/login')).headers['x-guard']).toBeUndefined();
});
