import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { build, load } from '../support/build.js';
import { serve } from '../support/http.js';
import { ROOT } from '../support/project.js';
import { buildLibrary } from './packages.js';

const NOTES = {
  'index.ts': `
    export * from './notes.js';
    export * from './parts.js';
    export { default as Stamp } from './stamp.js';
    export * as errors from './errors.js';`,
  'parts.ts': `
    export interface Author { name: string }
    export interface Greeter { greet(): string }
    export const PREFIX = ['/api', '/v1'];
    export function Api(path: string): (target: Function) => void {
      const whole = PREFIX[0] + path;
      return compose(RestController(whole), CrossOrigin({ origins: ['https://a.example'] }));
    }
    export abstract class Pinged {
      private count = 0;
      @PostConstruct protected warm(): void { this.count = 41; }
      @GetMapping('/ping') ping() { return { count: ++this.count }; }
    }
    @Component @ConditionalOnMissingBean
    export class PlainGreeter implements Greeter { greet(): string { return 'a secret of the body'; } }`,
  'stamp.ts': `@Component export default class { readonly text = 'stamped'; }`,
  'errors.ts': 'export class Gone extends Error {}',
  'extra.ts': `@Configuration export class Extra { @Bean home(): URL { return new URL('https://home.example'); } }`,
  'notes.ts': `
    import type { Author, Greeter } from './parts.js';
    import { YAMLError } from 'yaml';
    import { Gone } from './errors.js';
    export const length = {
      '~standard': { version: 1 as const, vendor: 'own', validate: (value: unknown) => ({ value: String(value).length }) },
    };
    export class Note {
      /** @minLength 2 */
      text = 'empty';
      shout(): string { return this.text.toUpperCase(); }
    }
    @RestController('\${notes.path}/\${notes.version}')
    export class Notes {
      @Autowired private author!: Author;
      constructor(private readonly greeter: Greeter) {}
      @PostMapping() add(note: RequestBody<Note>): string { return [this.greeter.greet(), note.shout(), this.author.name].join(); }
      @GetMapping('/length') length(text: RequestParam<Validated<typeof length>>): string { return String(text); }
      @GetMapping('/yaml') yaml(): string { throw new YAMLError('YAMLParseError', [0, 0], 'BAD_ALIAS', ''); }
      @GetMapping('/gone') gone(): string { throw new Gone(); }
      @ExceptionHandler(Gone, YAMLError) @ResponseStatus(410) onGone(): string { return 'gone'; }
    }`,
  'notes.test.ts': '@Component export class OnlyInTests {}',
};

const application = (name) => `
  import { Api, Pinged, Notes, Stamp, type Author, type Greeter } from '${name}';
  @Component export class Ann implements Author { name = 'Ann'; }
  @Component export class Warm implements Greeter { greet() { return 'hello'; } }
  @Api('/own') export class Own extends Pinged {
    constructor(readonly notes: Notes, readonly stamp: Stamp, readonly home: URL) { super(); }
  }`;

describe.for([
  { how: 'install', type: 'module', appType: 'module' },
  { how: 'link', type: 'commonjs', appType: 'commonjs' },
  { how: 'link', type: 'commonjs', appType: 'module' },
])('a $type library, by $how, in a $appType application', ({ how, type, appType }) => {
  const name = `@acme/${type}-in-${appType}`;
  let library, project, call;
  beforeAll(async () => {
    library = buildLibrary(name, NOTES, {
      fields: { type, exports: { '.': './dist/index.js', './extra': './dist/extra.js' } },
      entry: { properties: { notes: { path: '/notes', version: 'v1' } } },
    })[how]();
    project = build(
      { 'app.ts': application(name), '../package.json': JSON.stringify({ type: appType }) },
      { entry: { libraries: [name], properties: { 'notes.version': 'v2' } } },
    );
    call = await serve(project);
  });

  test('the library builds with its needs open, and gets a manifest but no container', () => {
    expect(library.report).toBe('');
    expect(library.read('notes.js')).not.toContain('RestController');
    expect(library.read('prewire/container.js')).toBeUndefined();
    expect(library.read('prewire/manifest.json')).not.toMatch(/a secret of the body|OnlyInTests/);
  });

  test('its classes are imported by package name, with one identity', () => {
    const own = call.app.get('own');
    expect(project.report).toBe('');
    expect(project.read('prewire/container.js')).toContain(`'${name}/extra'`);
    expect(own.notes).toBe(call.app.get('notes'));
    expect(own.notes).toBeInstanceOf(load(join(library.installed, 'dist/index.js')).Notes);
    expect(own.stamp).toBe(call.app.get('stamp'));
    expect(own.home.host).toBe('home.example');
  });

  test("its controller has private fields, data classes, schemas and errors, and the application's beans", async () => {
    expect((await call('POST /notes/v2', { json: { text: 'hi' } })).text).toBe('hello,HI,Ann');
    expect((await call('POST /notes/v2', { json: {} })).text).toBe('hello,EMPTY,Ann');
    expect((await call('POST /notes/v2', { json: { text: 'x' } })).json.errors).toMatchObject([{ path: 'text' }]);
    expect(await call('GET /notes/v2/gone')).toMatchObject({ status: 410, text: 'gone' });
    expect(await call('GET /notes/v2/yaml')).toMatchObject({ status: 410, text: 'gone' });
    expect((await call('GET /notes/v2/length?text=four')).text).toBe('4');
    expect(() => call.app.get('plainGreeter')).toThrow();
  });

  test('its composed decorators and base classes work in the application', async () => {
    const { json, headers } = await call('GET /api/own/ping', { headers: { origin: 'https://a.example' } });
    expect([json, headers['access-control-allow-origin']]).toEqual([{ count: 42 }, 'https://a.example']);
    expect(project.read('app.js')).not.toContain('Api(');
  });
});

test('libraries of libraries come too, by deep paths and patterns, and the outer default wins', async () => {
  const base = buildLibrary(
    'base',
    {
      'clock.ts': `
        export interface Clock { now(): string }
        @Component @ConditionalOnMissingBean export class BaseClock implements Clock { now() { return 'base'; } }
        @Component export class Timer { constructor(readonly clock: Clock) {} }`,
      'main.ts': 'export const start = () => createApplication();',
    },
    { fields: { exports: undefined } },
  ).link();
  const outer = buildLibrary(
    'outer',
    {
      'beans/clock.ts': `
        import type { Clock } from 'base/dist/clock.js';
        @Component @ConditionalOnMissingBean export class OuterClock implements Clock { now() { return 'outer'; } }`,
    },
    {
      fields: { exports: { './*': { types: './types/beans/*.d.ts', default: './dist/beans/*.js' } } },
      entry: { libraries: ['base'] },
      compilerOptions: { declarationDir: 'types' },
    },
  ).link();
  expect(base.report + outer.report).toBe('');

  for (const libraries of [['outer'], ['base', 'outer']]) {
    const project = build({}, { entry: { libraries } });
    expect((await project.start()).get('timer').clock.now()).toBe('outer');
    expect(project.compile().model.entryPoints).toHaveLength(1);
    expect(project.read('prewire/container.js')).toMatch(/'outer\/clock'/);
  }
});

test('a library with its own copy of the same Prewire answers as the application would', async () => {
  const library = buildLibrary('copied', {
    'index.ts': `
      class Teapot extends HttpError {}
      @RestController export class Copied {
        @GetMapping('/error') error(): string { throw new Teapot(418, 'short and stout'); }
        @GetMapping('/refused') refused(): string { throw new NotAcceptableError([]); }
        @GetMapping('/entity') entity(): ResponseEntity<string> | string { return ResponseEntity.status(202, 'later'); }
        @GetMapping('/view') view(): ModelAndView | number { return new ModelAndView('redirect:/entity'); }
        @GetMapping('/events') async *events() { yield new ServerSentEvent('x', { id: 1 }); }
      }
      @Component export class Blank implements View { render() { return ''; } }`,
  }).link();
  for (const path of ['package.json', 'dist/runtime'])
    cpSync(join(ROOT, path), join(library.folder, 'node_modules/prewire', path), { recursive: true });
  const advice = `
    class Mine extends HttpError {}
    export const isMine = (error: unknown) => error instanceof Mine;
    export const errors = [new Mine(400), new HttpError(400), null, 'text'];
    @ControllerAdvice export class Advice {
      @ExceptionHandler(NotAcceptableError) refused(): string { return 'handled'; }
    }`;
  const project = build(advice, { entry: { libraries: ['copied'] } });
  const call = await serve(project);

  expect((await call('GET /error')).json).toMatchObject({ status: 418, detail: 'short and stout' });
  expect((await call('GET /refused')).text).toBe('handled');
  expect(await call('GET /entity')).toMatchObject({ status: 202, text: 'later' });
  expect((await call('GET /view')).headers.location).toBe('/entity');
  expect((await call('GET /events')).text).toMatch(/^id: 1$/m);
  expect(project.module().errors.map(project.module().isMine)).toEqual([true, false, false, false]);
});

// Never regenerate this package: it stands for those that are already published.
test('a manifest of version 1 still loads', async () => {
  const { folder } = build({});
  cpSync(join(import.meta.dirname, 'version-1'), join(folder, '../node_modules/version-1'), { recursive: true });
  const call = await serve(build({}, { entry: { libraries: ['version-1'] } }));
  expect((await call('GET /old/7')).json).toEqual({ id: 7, by: 'keeper' });
  expect((await call('GET /old/seven')).status).toBe(400);
});

test('under strict, neither a library nor its application is failed for what the application leaves unused', () => {
  const library = buildLibrary(
    '@acme/kit',
    {
      'index.ts': `
        @Component export class Links implements Converter<URL> { convert(text: string) { return new URL(text); } }
        @Component export class Disk implements HealthIndicator { isReady() { return true; } }
        export abstract class Pinged { @GetMapping('/ping') ping(): void {} }
        @RestController export class Search {
          // prewire-ignore colon-variable
          @GetMapping('/:search') search(): void {}
        }`,
    },
    { entry: { strict: true } },
  ).link();
  const project = build(
    { 'main.ts': 'export const start = () => createApplication();' },
    { entry: { strict: true, libraries: ['@acme/kit'] } },
  );
  expect(library.report).toBe('');
  expect(project.report).toMatch(/^warning TS\d+: \[prewire\/colon-variable\].*\n {2}in the library '@acme\/kit'/);
  expect(project.codes).toEqual(['colon-variable']);
});
