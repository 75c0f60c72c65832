import { expect, test } from 'vitest';
import { parseDataSize } from '../../runtime/values/data-size.js';
import { parseDuration } from '../../runtime/values/duration.js';
import { buildLibrary } from '../libraries/packages.js';
import { build } from '../support/build.js';
import { folderWith } from './reading.js';

test.each(
  Object.entries({
    '1500': 1500,
    '-1': -1,
    '-0s': 0,
    '7ns': 0.000007,
    '1500us': 1.5,
    '250ms': 250,
    '+30s': 30_000,
    ' 30 S ': 30_000,
    '1.1s': 1100,
    '5m': 300_000,
    '2h': 7_200_000,
    '365d': 31_536_000_000,
    PT30S: 30_000,
    'pt0,25s': 250,
    P2D: 172_800_000,
    'P1DT2H3M4.005S': 93_784_005,
    '-PT1M-30S': -30_000,
  }),
)('the duration %j is %d ms', (text, milliseconds) => {
  expect(parseDuration(text)).toBe(milliseconds);
});

test.each([
  '',
  's',
  '30sec',
  '1h30m',
  '1,5s',
  '1w',
  '10MB',
  'P',
  'PT',
  'P1DT',
  'P1M',
  'P1Y',
  'PT1S1M',
  '999999999999d',
])('%j is no duration', (text) => expect(parseDuration(text)).toBeUndefined());

test.each(
  Object.entries({
    '512': 512,
    '-1': -1,
    '512B': 512,
    '1KB': 1024,
    '10MB': 10_485_760,
    ' 10 mb ': 10_485_760,
    '10MiB': 10_485_760,
    '1.5GB': 1_610_612_736,
    '0.1KB': 102,
    '2TB': 2_199_023_255_552,
  }),
)('the size %j is %d bytes', (text, bytes) => {
  expect(parseDataSize(text)).toBe(bytes);
});

test.each(['', 'MB', '10M', '10iB', '1.5', '1.5B', '1,5MB', '1PB', '30s', '8192TB'])('%j is no size', (text) =>
  expect(parseDataSize(text)).toBeUndefined(),
);

const project = build(`
  /** @maximum 60000 */
  type Brief = Duration;
  interface Retry { delay: Duration; then?: Retry }
  type Store = { kind: 'disk'; quota: DataSize } | { kind: 'memory'; ttl: Duration };
  export interface Limits { timeout: Duration; size: DataSize }

  @ConfigurationProperties('http')
  export class Http {
    /** @minimum 1000 */
    timeout: Duration = 5000;
    body: DataSize = 1024;
    connect?: Brief;
    idle: Duration | null = 1;
    ttl?: Duration | 'forever';
    whole?: Duration & Int;
    backoff?: Duration[];
    range?: [DataSize, Duration];
    quotas?: Map<string, DataSize>;
    routes?: Record<string, Partial<Limits>>;
    retry?: Retry;
    stores?: Store[];
  }

  @Service
  export class Poller {
    constructor(readonly every: Value<Duration, 'poll.every'> = 100, readonly limits?: Value<Limits, 'poll.limits'>) {}
  }

  @RestController
  export class Echo {
    @PostMapping('/') post(limits: RequestBody<Limits>, wait?: RequestParam<Duration>): Limits {
      return { ...limits, timeout: limits.timeout + (wait ?? 0) };
    }
  }

  export const assignable = (plain: number, int: Int, size: DataSize): [Duration, Duration, DataSize, number, Int] =>
    [plain, int, plain, size, size];
`);
const start = (files, options = {}) => project.start({ configDirectory: folderWith(files), ...options });

test('defaults are plain numbers, and empty text is no value', async () => {
  const app = await start({ '.env': 'HTTP_TIMEOUT=\nHTTP_CONNECT=\nPOLL_EVERY=' });
  expect(project.report).toBe('');
  expect(app.get('http')).toEqual({ timeout: 5000, body: 1024, idle: 1 });
  expect(app.get('poller')).toEqual({ every: 100 });
});

test('units are read wherever the types stand in a setting', async () => {
  const files = {
    '.env': 'HTTP_BACKOFF=1s, 2m, 30\nHTTP_QUOTAS_ANN=1KB',
    'application.yaml': `
http:
  timeout: \${HTTP_SECONDS:30}s
  body: 10MB
  connect: PT1M
  idle: null
  ttl: 1h
  range: [1KB, 1s]
  quotas: { bob: 0x10 }
  routes: { upload: { size: 1GB } }
  retry: { delay: 1s, then: { delay: 2s } }
  stores: [{ kind: disk, quota: 2KB }, { kind: memory, ttl: 1d }]`,
  };
  const app = await start(files, { config: { poll: { every: 250, limits: { timeout: '1e3', size: '1B' } } } });
  expect(app.get('http')).toEqual({
    timeout: 30_000,
    body: 10_485_760,
    connect: 60_000,
    idle: null,
    ttl: 3_600_000,
    backoff: [1000, 120_000, 30],
    range: [1024, 1000],
    quotas: new Map([
      ['bob', 16],
      ['ann', 1024],
    ]),
    routes: { upload: { size: 1_073_741_824 } },
    retry: { delay: 1000, then: { delay: 2000 } },
    stores: [
      { kind: 'disk', quota: 2048 },
      { kind: 'memory', ttl: 86_400_000 },
    ],
  });
  expect(app.get('poller')).toEqual({ every: 250, limits: { timeout: 1000, size: 1 } });
  const other = await start({}, { config: { http: { ttl: 'forever', idle: '2s' } } });
  expect(other.get('http')).toMatchObject({ ttl: 'forever', idle: 2000 });
});

test.each([
  ['timeout=30 secs', /http\.timeout must be a duration \(.*ns, us, ms, s, m, h or d.*PT1M30S\), but is '30 secs'\./],
  ['body=10M', /http\.body must be a size \(.*B, KB, MB, GB or TB.*\), but is '10M'\./],
  ['backoff=1s,soon', /http\.backoff\[1\] must be a duration/],
  ['ttl=never', /http\.ttl must be "forever" or a duration \(.*30s.*\), but is 'never'\./],
  ['timeout=500ms', /http\.timeout must be at least 1000 ms, but is '500ms'\./],
  ['connect=2m', /http\.connect must be at most 60000 ms/],
  ['whole=1500us', /http\.whole must be a multiple of 1 ms/],
])('http.%s is refused with its key, its origin and what is accepted', async (line, fault) => {
  const { message } = await start({ 'application.properties': `\nhttp.${line}` }).catch((error) => error);
  expect(message).toMatch(fault);
  expect(message).toMatch(/It is set in .*application\.properties:2\.$/);
});

test('in a request they are plain numbers, although a setting has the same type', async () => {
  const { fastify } = await start({});
  const post = (url, payload) => fastify.inject({ method: 'POST', url, payload });
  expect((await post('/?wait=0.5', { timeout: 1, size: 2 })).json()).toEqual({ timeout: 1.5, size: 2 });
  expect((await post('/?wait=1s', { timeout: 1, size: 2 })).statusCode).toBe(400);
  expect((await post('/', { timeout: '1s', size: 2 })).statusCode).toBe(400);
  expect((await post('/', { timeout: 1, size: '2KB' })).statusCode).toBe(400);
});

test("a library's settings have them too", async () => {
  buildLibrary('pool', {
    'index.ts': `@ConfigurationProperties('pool') export class Pool {
      /** @minimum 1000 */
      idle: Duration = 1000;
      constructor(readonly buffers: DataSize[]) {}
    }`,
  }).link();
  const user = build({}, { entry: { libraries: ['pool'] } });
  const app = await user.start({ config: { pool: { idle: '2m', buffers: '1KB,2KB' } } });
  expect(app.get('pool')).toEqual({ idle: 120_000, buffers: [1024, 2048] });
  await expect(user.start({ config: { pool: { idle: '1ms', buffers: '' } } })).rejects.toThrow('at least 1000 ms');
});

test('only an application with such a setting imports the parsers', () => {
  const plain = build(`@RestController export class Waits {
    port!: Value<Int, 'port'>;
    @GetMapping('/') get(wait: RequestParam<Duration>) { return wait; }
  }`);
  expect(project.read('prewire/container.js')).toContain('config/quantities');
  expect(plain.read('prewire/container.js') + plain.read('prewire/routes.js')).not.toContain('config/quantities');
});
