// The primitives and a feature work alike in every host, in both module formats and both decorator modes.
import { describe, expect, test } from 'vitest';
import { hostsOf } from './hosts.js';

const files = {
  'src/annotations.ts': `
    import { annotation, compose } from 'prewire';
    export const Tagged = annotation<{ tag: string; by?: (text: string) => string }>();
    export const Open = annotation();
    export function shout(text: string) { return text.toUpperCase(); }
    export const Loud = compose(Tagged({ tag: 'loud', by: shout }), Open);`,
  'src/beans.ts': `
    import { Aspect, Component, GetMapping, Interceptor, RestController } from 'prewire';
    import type { AnnotatedMethod, Codec, Exchange, Lifecycle, MethodInvocation } from 'prewire';
    import { Retryable } from 'prewire/retry';
    import { Loud, Open, Tagged } from './annotations.js';
    @Aspect(Tagged) export class Tagger {
      invoke({ value, proceed }: MethodInvocation<{ by?: (text: string) => string }>) { return (value.by ?? String)(String(proceed())); }
    }
    @Interceptor({ unless: Open }) export class Guard { preHandle({ route }: Exchange) { return route.annotation(Tagged)?.tag === 'known'; } }
    @RestController export class Pets {
      #calls = 0;
      @Loud @GetMapping('/loud') loud() { return 'woof'; }
      @Tagged({ tag: 'known' }) @GetMapping('/known') known() { return this.loud(); }
      @GetMapping('/closed') closed() {}
      @Retryable({ delay: 0, on: RangeError }) async flaky() { if (++this.#calls < 3) throw new RangeError(); return this.#calls; }
    }
    @Component export class Registry implements Lifecycle {
      started: unknown[] = [];
      constructor(private readonly open: AnnotatedMethod<typeof Open>[], private readonly codec: Codec<{ at: Date }>) {}
      start() { this.started = [...this.open.map(({ invoke }) => invoke()), this.codec.decode({ at: '2020-01-02T00:00:00Z' }).at.getUTCFullYear()]; }
    }`,
  'src/main.ts': `
    import { createApplication } from 'prewire';
    import { Pets, Registry } from './beans.js';
    async function main() {
      const app = await createApplication();
      const responses = await Promise.all(['/loud', '/known', '/closed'].map((url) => app.fastify.inject(url)));
      const pets = app.get(Pets);
      const seen = {
        responses: responses.map(({ statusCode, body }) => (statusCode === 200 ? body : statusCode)),
        started: app.get(Registry).started,
        calls: await pets.flaky(),
        name: pets.constructor.name,
      };
      await app.close();
      console.log(JSON.stringify(seen));
    }
    void main();`,
};

const EXPECTED = { responses: ['WOOF', 'WOOF', 403], started: ['WOOF', 2020], calls: 3, name: 'Pets' };

describe.each([
  { type: 'module', experimentalDecorators: false, names: ['tspc', 'build', 'dev', 'bundle', 'vitest'] },
  { type: 'commonjs', experimentalDecorators: true, names: ['tspc', 'build', 'bundle as CommonJS', 'vitest'] },
] as const)('$type, with experimentalDecorators $experimentalDecorators', ({ type, experimentalDecorators, names }) => {
  const { hosts } = hostsOf(files, { type, compilerOptions: { experimentalDecorators } });
  test.each(names)('%s', async (name) => expect(await hosts[name]()).toEqual(EXPECTED));
});
