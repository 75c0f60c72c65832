import { setTimeout as sleep } from 'node:timers/promises';
import underPressure from '@fastify/under-pressure';
import { describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const project = build(`
  import { setTimeout as sleep } from 'node:timers/promises';
  @RestController export class Web {
    events: string[] = [];
    @GetMapping('/now') now() { this.events.push('now'); return 'now'; }
    @GetMapping('/slow') async slow() { await sleep(150); this.events.push('done'); return ResponseEntity.ok('late').cookie('a', 'b'); }
    @RequestMapping('/waits') async waits(signal: AbortSignal, body?: RequestBody<string>) {
      await sleep(600_000, undefined, { signal }).finally(() => this.events.push('done'));
    }
    @GetMapping('/upstream') upstream(): void { throw Object.assign(new Error('Their 503'), { statusCode: 503 }); }
  }`);

const UNAVAILABLE = { type: 'about:blank', title: 'Service Unavailable', status: 503 };

describe.for(['HTTP/1.1', 'HTTP/2'])('over %s', (protocol) => {
  async function start(options) {
    const log = [];
    const logger = { level: 'warn', stream: { write: (line) => log.push(JSON.parse(line).msg) } };
    const call = await serve(project, { protocol, logger, ...options });
    return { call, log, events: call.app.get('web').events };
  }

  test.for([{}, { customError: class Busy extends Error {} }])(
    'under-pressure sheds load with a 503 that is no fault: %o',
    async (options) => {
      let isHealthy = false;
      const settings = { ...options, healthCheck: async () => isHealthy, healthCheckInterval: 10, retryAfter: 5 };
      const { call, log, events } = await start({ prepare: (fastify) => fastify.register(underPressure, settings) });
      expect(await call('GET /now')).toMatchObject({ status: 503, json: UNAVAILABLE, headers: { 'retry-after': '5' } });
      expect([log, events]).toEqual([[], []]);
      isHealthy = true;
      await expect.poll(async () => (await call('GET /now')).text).toBe('now');
    },
  );

  test.for(['GET /slow', 'GET /waits', 'POST /waits'])(
    'handlerTimeout gives %s a 503 that is no fault',
    async (line) => {
      const prepare = (fastify) => fastify.addHook('onSend', async (_request, _reply, body) => sleep(5, body));
      const { call, log, events } = await start({ fastify: { handlerTimeout: 50 }, prepare });
      const { json, headers } = await call(line, line.startsWith('POST') ? { json: 'a' } : {});
      expect([json, headers['set-cookie']]).toEqual([UNAVAILABLE, undefined]);
      await call.app.close();
      expect([log, events]).toEqual([[], ['done']]);
    },
  );

  test('an abort because the client has left is no fault', async () => {
    const { call, log, events } = await start({});
    const { outgoing, leave } = call.open('GET /waits');
    outgoing.end();
    await new Promise((resolve) => call.app.fastify.server.once('request', resolve));
    leave();
    await call.app.close();
    expect([log, events]).toEqual([[], ['done']]);
  });

  test("another server's 503 is a logged 500", async () => {
    const { call, log } = await start({});
    expect([(await call('GET /upstream')).status, log]).toEqual([500, ['GET /upstream failed']]);
  });
});
