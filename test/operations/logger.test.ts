import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { pino } from 'pino';
import { expect, test, vi } from 'vitest';
import { listen, prewire, recordedLog, userServer } from '../fastify/servers.js';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { createProject, ROOT, succeed } from '../support/project.js';

const SOURCES = {
  'app.ts': `
    import { Component, ControllerAdvice, ExceptionHandler, GetMapping, Interceptor, NoHandlerError, PostMapping, RestController } from 'prewire';
    import type { Exchange, HandlerInterceptor, Logger, RequestBody } from 'prewire';
    @Component export class Store {
      gate: () => unknown = () => undefined;
      constructor(private readonly log: Logger) { log.info('made'); }
      async save(name: string) { await this.gate(); this.log.warn({ name }, 'saved %s', name); this.log.debug('detail'); }
    }
    @Interceptor({ include: '/plain' }) export class Audit implements HandlerInterceptor {
      constructor(private readonly log: Logger) {}
      afterCompletion() { this.log.info('audited'); }
    }
    @ControllerAdvice export class Advice {
      constructor(private readonly log: Logger) {}
      @ExceptionHandler(NoHandlerError) missing() { this.log.info('missing'); }
    }
    @RestController export class Plain { @GetMapping('/plain') plain() { return 'plain'; } }
    @RestController export class Web {
      constructor(private readonly store: Store) {}
      @PostMapping('/save') async save(name: RequestBody<string>, { request }: Exchange) { await this.store.save(name); return request.id; }
    }`,
  'run.ts': `
    import { createApplication } from 'prewire';
    const app = await createApplication({ health: true, ...JSON.parse(process.argv[2] ?? '{}') });
    await app.fastify.inject({ method: 'POST', url: '/save', body: 'a' });
    console.log(JSON.stringify({ msg: 'ready', status: (await app.fastify.inject('/health/ready')).statusCode }));
    await app.close();`,
};
const project = build(SOURCES);

async function linesOf(cwd, ...args) {
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd });
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}
const saved = (lines) => lines.filter(({ msg }) => msg.startsWith('saved'));

test('interleaved requests each log their own id', async () => {
  const { lines, logger } = recordedLog();
  const call = await serve(project, { logger });
  const waiting = [];
  call.app.get('store').gate = () => new Promise((resolve) => waiting.push(resolve));
  const names = [...'abcde'];
  const answers = Promise.all(names.map((body) => call('POST /save', { body })));
  await vi.waitUntil(() => waiting.length === names.length, { timeout: 15_000 });
  for (const resume of waiting.reverse()) resume();
  const ids = (await answers).map(({ text }) => text);
  expect(new Set(ids).size).toBe(names.length);
  expect(Object.fromEntries(saved(lines).map(({ name, reqId }) => [name, reqId]))).toEqual(
    Object.fromEntries(names.map((name, index) => [name, ids[index]])),
  );
  expect(saved(lines)[0]).toMatchObject({ level: 40, route: '/save' });
  expect(lines.find(({ msg }) => msg === 'made')).not.toHaveProperty('reqId');
  expect(lines.map(({ msg }) => msg)).not.toContain('detail');
});

test("interceptors and advice log the id, which can be the proxy's", async () => {
  const { lines, logger } = recordedLog();
  const call = await serve(project, { logger, fastify: { requestIdHeader: 'x-request-id' } });
  for (const id of ['plain', 'nothing']) await call(`GET /${id}`, { headers: { 'x-request-id': id } });
  expect(lines.filter(({ msg }) => ['audited', 'missing'].includes(msg))).toMatchObject([
    { msg: 'audited', reqId: 'plain' },
    { msg: 'missing', reqId: 'nothing' },
  ]);
});

test.for([undefined, false])("a logger instance of the user's gets every line, with logger: %s", async (option) => {
  const { lines, logger } = recordedLog();
  const call = await serve(project, { logger: option, fastify: { loggerInstance: pino({}, logger.stream) } });
  const { text } = await call('POST /save', { body: 'a' });
  expect(lines[0].msg).toBe('made');
  expect(saved(lines)).toMatchObject([{ reqId: text }]);
});

test("mounted, a request's lines go to the user's server", async () => {
  const { lines, logger } = recordedLog();
  const app = await project.start();
  const call = await listen(userServer({ logger, genReqId: () => 'own' }).register(prewire, { app, prefix: '/api' }));
  await call('POST /api/save', { body: 'a' });
  expect(saved(lines)).toMatchObject([{ reqId: 'own', route: '/api/save' }]);
});

test.concurrent.for([
  [{}, ['made', 'saved a']],
  [{ logger: false }, []],
  [{ logger: true }, ['made', 'incoming request', 'saved a', 'request completed']],
  [{ logger: { level: 'warn' } }, ['saved a']],
])('with %j, standard output has %j', async ([options, messages]) => {
  const lines = await linesOf(project.folder, 'dist/run.js', JSON.stringify(options));
  expect(lines.map(({ msg }) => msg).filter((msg) => msg !== 'ready')).toEqual(messages);
  for (const { reqId } of saved(lines)) expect(reqId).toBe('req-1');
});

test.concurrent('an application with no controllers logs without loading Fastify', async () => {
  const { folder } = build({
    'app.ts': `@Component export class Job { constructor(log: Logger) { log.info('ran'); } }`,
    'run.ts': `
      import { createRequire } from 'node:module';
      await (await createApplication()).close();
      const files = Object.keys(createRequire(import.meta.url).cache);
      console.log(JSON.stringify({ loaded: ['pino', 'fastify'].filter((name) => files.some((file) => file.endsWith(name + '.js'))) }));`,
  });
  const lines = await linesOf(folder, 'dist/run.js');
  expect(Object.assign({}, ...lines)).toMatchObject({ msg: 'ran', loaded: ['pino'] });
});

test.concurrent('the logger and the health endpoints work in a bundle', async () => {
  const user = createProject({ 'src/app.ts': SOURCES['app.ts'], 'src/main.ts': SOURCES['run.ts'] });
  const folder = user.folder;
  await succeed(folder, process.execPath, [
    `${ROOT}/dist/integration/hosts/cli/main.js`,
    'build',
    '--bundle',
    'src/main.ts',
    '--out',
    'out/app.mjs',
  ]);
  const lines = await linesOf(folder, 'out/app.mjs');
  expect(saved(lines)).toMatchObject([{ reqId: 'req-1' }]);
  expect(lines.find(({ msg }) => msg === 'ready').status).toBe(200);
});
