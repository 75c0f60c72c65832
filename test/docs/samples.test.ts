// A `ts` block is a project of its own, except that those of a page that start with `// src/name.ts` form one.
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { needsLibrary, pages, parsePage } from './pages.js';

/** Any other language, such as `typescript` or none, could hide a sample from the compiler. */
const LANGUAGES = [
  'ts',
  'js',
  'json',
  'jsonc',
  'yaml',
  'properties',
  'sh',
  'console',
  'text',
  'mermaid',
  'dockerfile',
  'nginx',
  'lua',
];

/** A page's projects. Each has a name that says where it is, and texts by their paths under src/. */
function projectsOf({ path, blocks }) {
  const projects = new Map();
  for (const { text, line } of blocks.filter((block) => block.lang === 'ts' && !needsLibrary(block))) {
    const file = /^\/\/ src\/(\S+\.ts)\b/.exec(text)?.[1];
    const name = file ? path : `${path}-line-${line}`;
    const files = projects.get(name) ?? {};
    if (file in files) throw new Error(`${path} has two blocks for src/${file}.`);
    // The harness would supply the imports of a file that has none from Prewire.
    projects.set(name, { ...files, [file ?? 'sample.ts']: `${text}\nimport type {} from 'prewire';\n` });
  }
  return [...projects].map(([name, files]) => ({ name, files }));
}

/** Builds projects as one program, in which each is an application that scans only its own folder. */
function buildTogether(projects) {
  const start = "export const start = () => createApplication({ scan: '.' });";
  const sources = projects.flatMap(({ name, files }) =>
    Object.entries({ ...files, 'application.ts': start }).map(([path, text]) => [`${name}/${path}`, text]),
  );
  return build({ 'main.ts': 'export {};', ...Object.fromEntries(sources) });
}

/** Such a call may take every component of its program, so it cannot share one. */
const startsItself = ({ files }) => Object.values(files).some((text) => text.includes('createApplication('));

const projects = pages.flatMap(projectsOf);

test.for(pages)('every block of $path names a known language', ({ blocks }) => {
  expect(blocks.filter(({ lang }) => !LANGUAGES.includes(lang))).toEqual([]);
});

test.for(projects.filter(startsItself))('$name compiles', ({ files }) => {
  expect(build(files).report).toBe('');
});

test('every other sample compiles', () => {
  expect(buildTogether(projects.filter((project) => !startsItself(project))).report).toBe('');
});

test("samples that share a program have their own faults, and not each other's beans", async () => {
  const imports = "import { Service } from 'prewire';";
  const blocks = [
    `${imports} @Service export class Clock extends Date { constructor() { super(); } }`,
    `${imports} @Service export class Diary { constructor(readonly today: Date) {} }`,
    'export const count: Int = 1;',
    "// src/a.ts\nexport const a = 'one';",
    "// src/b.ts\nimport { a } from './a.js'; export const b: number = a;",
  ];
  const page = await parsePage('page.md', blocks.map((text) => `\`\`\`ts\n${text}\n\`\`\``).join('\n'));
  expect(buildTogether(projectsOf(page)).codes.sort()).toEqual(['TS2304', 'TS2322', 'missing-bean']);
});

describe("the stand-ins for Spring's features", () => {
  const { files } = projects.find(({ name }) => name === 'docs/from-spring.md');
  let project, call, app;
  beforeAll(async () => {
    project = build(files);
    call = await serve(project);
    ({ app } = call);
  });

  test('a @Bean method supplies an instance, from a setting', async () => {
    expect(app.get('priceFormat').format(3)).toBe('€3.00');
    const american = await project.start({ config: { 'shop.currency': 'USD' } });
    expect(american.get('priceFormat').format(3)).toBe('$3.00');
  });

  test('the longest preferred constructor that can be satisfied is used', () => {
    expect(app.get('checkout').format).toBe(app.get('priceFormat'));
    expect(app.get('checkout').tracer).toBeUndefined();
  });

  test('a factory joins beans and arguments', () => {
    expect([1, 2.5].map((amount) => app.get('receipts').create(amount).total())).toEqual(['€1.00', '€2.50']);
  });

  test("a provider gives each request's own bean", async () => {
    const hosts = ['a.example', 'b.example'];
    const answers = await Promise.all(hosts.map((host) => call('GET /tenant', { headers: { host } })));
    expect(answers.map(({ text }) => text)).toEqual(hosts);
  });

  test('an optional package is used where it is installed', () => {
    expect(app.get('printer').print({ a: 1 })).toBe('a: 1\n');
  });

  test('the first default whose conditions hold wins', async () => {
    expect(app.get('archive').store.location).toBe('memory');
    const stored = await project.start({ config: { 'store.folder': 'data' } });
    expect(stored.get('archive').store.location).toBe('data');
  });

  test("messages are in the client's language", async () => {
    const german = await call('GET /welcome/Ada', { headers: { 'accept-language': 'de-AT,en;q=0.5' } });
    expect([german.text, german.headers.vary]).toEqual(['Willkommen, Ada', 'Accept-Language']);
    expect((await call('GET /welcome/Ada')).text).toBe('Welcome, Ada');
  });

  describe('with more beans, and without the package', () => {
    let other;
    beforeAll(async () => {
      other = await build({
        ...files,
        'printers.ts': files['printers.ts'].replace("'yaml'", "'not-installed'"),
        'not-installed.d.ts': "declare module 'not-installed';",
        'own.ts': `
          import type { Tracer } from './checkout.js';
          import type { Store } from './stores.js';
          @Component export class OwnTracer implements Tracer { trace() {} }
          @Component export class OwnStore implements Store { location = 'own'; }`,
      }).start({ config: { 'store.folder': 'data' } });
    });

    test('the longer constructor is used', () => {
      expect(other.get('checkout').tracer).toBe(other.get('ownTracer'));
    });

    test('the bean falls back', () => {
      expect(other.get('printer').print({ a: 1 })).toBe('{"a":1}');
    });

    test("the application's own bean beats every default", () => {
      expect(other.get('archive').store.location).toBe('own');
    });
  });
});
