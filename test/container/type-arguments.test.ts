import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const STORE = `
  export interface Store<T> { get?(): T }
  export interface User { id: number }
  @Component export class Users implements Store<{ user: User; find<K>(key: K): User[]; [name: number]: User }> {}
  export abstract class Base<T> implements Store<{ item: T }> {}
  @Component export class Items extends Base<User> {}`;

test('a type that is written out matches by the declarations within it', async () => {
  const project = build({
    'store.ts': STORE,
    'app.ts': `import type { Store, User as Person } from './store.js';
      @Component export class Needs {
        constructor(
          readonly users: Store<{ [key: number]: Person; find<T>(id: T): Person[]; user: Person }>,
          readonly items: Store<{ item: Person }>,
        ) {}
      }`,
  });
  const needs = (await project.start()).get('needs');
  expect([needs.users.constructor.name, needs.items.constructor.name]).toEqual(['Users', 'Items']);
});

test('and so not across two types of one name', () => {
  const project = build({
    'store.ts': STORE,
    'app.ts': `import type { Store } from './store.js';
      export interface User { email: string }
      @Component export class Needs { constructor(store: Store<{ user: User; find<K>(key: K): User[]; [name: number]: User }>) {} }`,
  });
  expect(project.codes).toEqual(['missing-bean']);
});

test("only the language's own symbols dispose of a bean, or make a result an event stream", async () => {
  const project = build(`
    const dispose = Symbol('mine');
    const asyncIterator = Symbol('mine');
    export const calls: string[] = [];
    @Component export class Own { [dispose]() { calls.push('own'); } }
    @Component export class Real { [Symbol.dispose]() { calls.push('real'); } }
    @RestController export class Web { @GetMapping('/') get() { return { id: 1, [asyncIterator]() {} }; } }`);
  const lines = [];
  const call = await serve(project, { logger: { level: 'error', stream: { write: (line) => lines.push(line) } } });
  expect((await call('GET /')).json).toEqual({ id: 1 });
  await call.app.close();
  expect([project.module().calls, lines]).toEqual([['real'], []]);
});

test('an extension may be declared for a union', async () => {
  const project = build(`
    export class Pdf { readonly kind = 'pdf'; }
    export class Csv { readonly kind = 'csv'; }
    export class Tsv extends Csv {}
    type Download = Pdf | Csv;
    @Component export class Downloads implements ResultHandler<Download> {
      handle({ kind }: Download, { reply }: Exchange) { reply.send(kind); }
    }

    type Result<T> = { ok: true; value: T } | { ok: false; error: string };
    @Component export class Results implements ResultHandler<Result<unknown>> {
      handle(result: Result<unknown>, { reply }: Exchange) { reply.send(result.ok ? result.value : result.error); }
    }
    @Component export class Processors {
      @Bean static partial(): BeanPostProcessor<Left> { return { postProcessAfterInitialization: (bean) => bean }; }
    }

    @Component export class Left { readonly side = 'left'; }
    @Component export class Right { readonly side = 'right'; }
    @Component export class Seen implements BeanPostProcessor<Left | Right> {
      names: string[] = [];
      postProcessAfterInitialization(_: Left | Right, name: string) { this.names.push(name); }
    }

    export interface Caller { name: string }
    @Component export class Callers implements ArgumentResolver<Caller | undefined> {
      resolve({ request }: Exchange) { return request.headers.from ? { name: request.headers.from } : undefined; }
    }
    @Component export class Urls implements Converter<URL | null> {
      convert(text: string) { return URL.canParse(text) ? new URL(text) : null; }
    }

    @RestController export class Web {
      @GetMapping('/pdf') pdf() { return new Pdf(); }
      @GetMapping('/tsv') tsv() { return new Tsv(); }
      @GetMapping('/either') either(): Download { return new Csv(); }
      @GetMapping('/frozen') frozen() { return Object.freeze(new Pdf()); }
      @GetMapping('/result') result(): Result<string> { return { ok: true, value: 'fine' }; }
      @GetMapping('/caller') caller(caller?: Caller) { return caller?.name ?? 'nobody'; }
      @GetMapping('/host') host(url: RequestParam<URL>) { return url.host; }
    }`);
  expect(project.report).toBe('');
  const call = await serve(project);
  const paths = ['pdf', 'tsv', 'either', 'frozen', 'result', 'caller', 'host?url=a://b'];
  const texts = await Promise.all(paths.map(async (path) => (await call(`GET /${path}`)).text));
  expect(texts).toEqual(['pdf', 'csv', 'csv', 'pdf', 'fine', 'nobody', 'b']);
  expect((await call('GET /host?url=no')).status).toBe(400);
  expect(call.app.get('seen').names).toEqual(['left', 'right']);
});
