import { defineConfig } from 'vitest/config';

/** These need Chromium, npm's registry or database servers, so each has a command of its own, which names it as the mode. */
const APART = {
  chromium: 'test/browser',
  install: 'test/install',
  jest: 'test/jest',
  libraries: 'test/real-types',
  servers: 'test/servers',
};

const SERVERS = 'test/servers/support/global-setup.ts';
const GLOBAL_SETUP = { libraries: SERVERS, servers: SERVERS };

/** OpenTelemetry registers itself for a whole process, and only once, so these share theirs with no other file. */
const TRACED = ['test/fastify/plugins.test.ts', 'test/operations/opentelemetry.test.ts'];

const common = {
  // By default Vitest leaves one core idle, which on two cores doubles the time.
  maxWorkers: '100%',
  // Tests run the real compiler, often on a busy machine. These limits only catch a hang.
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

const shared = {
  ...common,
  name: 'shared',
  include: ['test/**/*.test.ts'],
  exclude: [
    '**/node_modules/**',
    '**/.work/**',
    'test/samples/*/**',
    ...TRACED,
    ...Object.values(APART).map((folder) => `${folder}/**`),
  ],
  isolate: false,
  setupFiles: ['test/support/setup.ts'],
};

/** These run a second time, with `serve` on HTTP/2. */
const http2 = {
  ...shared,
  name: 'http2',
  include: ['test/{binding,results,web}/*.test.ts', 'test/mapping/{binding,interceptors}.test.ts'],
  provide: { protocol: 'HTTP/2' },
};

export default defineConfig(({ mode }) => ({
  test:
    mode in APART
      ? { ...common, include: [`${APART[mode]}/**/*.test.ts`], globalSetup: GLOBAL_SETUP[mode] }
      : { projects: [{ test: shared }, { test: http2 }, { test: { ...common, name: 'traced', include: TRACED } }] },
}));
