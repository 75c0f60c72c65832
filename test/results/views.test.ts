import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { build, load } from '../support/build.js';
import { serve } from '../support/http.js';

const log = [];
let project;
let call;
beforeAll(async () => {
  project = build({
    'views/layout.html': '<main title="<%= it.user %>"><%~ it.body %></main>',
    'views/parts/name.html': '<b><%= it.name %></b>',
    'views/pets/show.html': "<% layout('/layout') %><%~ include('../parts/name') %>",
    'views/v1.0.html': 'dotted',
    'views/shadowed.html': 'template',
    'views/feed.html': 'template',
    'views/escape.html': "<%~ include('../secret') %>",
    'views/broken.html': '<%= it.none.field %>',
    'views-private/secret.html': 'hunter2',
    'secret.html': 'hunter2',
    'app.ts': `
      import { TemplateViewResolver } from 'prewire/views';

      @Component @Order(2)
      export class Templates extends TemplateViewResolver {
        constructor() { super({ prefix: new URL('../src/views', import.meta.url), suffix: '.html' }); }
      }
      @Component @Order(1)
      export class Shadow implements ViewResolver {
        async resolveView(name: string) { return name === 'shadowed' ? { render: () => 'first' } : undefined; }
      }
      @Component('feed')
      export class Feed implements View {
        contentType = 'application/atom+xml';
        render(model: Model) { return JSON.stringify(model); }
      }
      @Interceptor
      export class SignedIn implements HandlerInterceptor {
        postHandle({ request }: Exchange, result: unknown) {
          if (result instanceof ModelAndView && request.headers['x-user']) result.model.user = request.headers['x-user'];
        }
      }

      interface Pet { name: string }
      const SHARED = new ModelAndView('feed');
      @Controller
      export class Pages {
        @GetMapping('/pet') pet(name: RequestParam<string>) { const pet: Pet = { name }; return new ModelAndView('pets/show', pet); }
        @GetMapping('/named') async named(view: RequestParam<string>) { return view; }
        @GetMapping('/shared') shared() { return SHARED; }
        @GetMapping('/absent') absent(): string | undefined { return undefined; }
        @GetMapping('/data') data() { return { a: 1 }; }
        @GetMapping('/text') text() { return ResponseEntity.ok('feed'); }
        @GetMapping('/moved') moved() { return new ModelAndView('redirect:/pet', {}, 301); }
        @GetMapping('/fault') fault(): string { throw new RangeError('Too far'); }
        @ExceptionHandler onRange(error: RangeError) { return new ModelAndView('parts/name', { name: error.message }, 400); }
      }`,
  });
  call = await serve(project, { logger: { level: 'error', stream: { write: (line) => log.push(JSON.parse(line)) } } });
});

const named = (view) => call(`GET /named?view=${encodeURIComponent(view)}`);

test('renders a template with its layout and includes, escaped, and with what postHandle adds', async () => {
  expect(await call("GET /pet?name=<i>%26'", { headers: { 'x-user': '"ann"' } })).toMatchObject({
    status: 200,
    text: '<main title="&quot;ann&quot;"><b>&lt;i&gt;&amp;&#39;</b></main>',
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
  expect((await named('v1.0')).text).toBe('dotted');
});

test('asks beans first, then resolvers in order', async () => {
  expect(await named('feed')).toMatchObject({ text: '{}', headers: { 'content-type': 'application/atom+xml' } });
  expect((await named('shadowed')).text).toBe('first');
});

test("one request's additions to the model never reach another", async () => {
  expect((await call('GET /shared', { headers: { 'x-user': 'ann' } })).json).toEqual({ user: 'ann' });
  expect((await call('GET /shared')).json).toEqual({});
});

test('other results are not views', async () => {
  expect((await call('GET /absent')).status).toBe(404);
  expect((await call('GET /data')).json).toEqual({ a: 1 });
  expect((await call('GET /text')).text).toBe('feed');
});

test('an exception handler can show a view', async () => {
  expect(await call('GET /fault')).toMatchObject({ status: 400, text: '<b>Too far</b>' });
});

test.for([
  ['/pet?name=é x', '/pet?name=%C3%A9%20x'],
  ['https://app.example/a%20b', 'https://app.example/a%20b'],
  ['//other.example', '/other.example'],
  ['/\\other.example', '/%5Cother.example'],
  ['/a\r\nx-b: 1', '/a%0D%0Ax-b:%201'],
])('redirects to %j', async ([target, location]) => {
  expect(await named(`redirect:${target}`)).toMatchObject({ status: 302, text: '', headers: { location } });
});

test('a redirect can have another status', async () => {
  expect(await call('GET /moved')).toMatchObject({ status: 301, headers: { location: '/pet' } });
});

test('a name never leaves the folder', async () => {
  const outside = [
    '../secret',
    'pets/../../secret',
    '/../secret',
    '..\\secret',
    '../views-private/secret',
    '%2e%2e/secret',
  ];
  for (const view of [
    ...outside,
    join(project.folder, 'src/secret'),
    'layout.html\0',
    'x'.repeat(5000),
    'pets',
    'none',
  ]) {
    expect((await named(view)).json).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
    expect(log.at(-1).err.message).toBe(
      `Pages.named named the view ${JSON.stringify(view)}, which no view resolver can resolve.`,
    );
  }
});

test.for(['escape', 'broken'])('the template %s is a 500', async (view) => {
  expect((await named(view)).json).toEqual({ type: 'about:blank', title: 'Internal Server Error', status: 500 });
});

test('a missing template folder is found at start', () => {
  const { TemplateViewResolver } = load('prewire/views');
  expect(() => new TemplateViewResolver({ prefix: 'no-such-folder' })).toThrow('There is no template folder at');
});

test('a method whose type says that it redirects needs no views', async () => {
  const redirects = await serve(
    build(`
      enum To { Home = 'redirect:/' }
      @Controller
      export class Links {
        @GetMapping('/a/{id}') @ResponseStatus(303) a(id: PathVariable<Int>): \`redirect:\${string}\` { return \`redirect:/pets/\${id}\`; }
        @GetMapping('/b') async b() { return 'redirect:/' as const; }
        @GetMapping('/c') c(): To { return To.Home; }
      }`),
  );
  expect(await redirects('GET /a/1')).toMatchObject({ status: 303, headers: { location: '/pets/1' } });
  expect((await redirects('GET /b')).status).toBe(302);
  expect((await redirects('GET /c')).status).toBe(302);
});
