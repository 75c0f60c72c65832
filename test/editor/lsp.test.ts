// One `prewire lsp` serves all of these, in order, as it would serve a day's work.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { createProject, PLUGIN, tsconfig } from '../support/project.js';
import { startEditor } from './lsp-client.js';
import { changed, SHOP } from './shop.js';

const WEB = 'src/web.ts';
const PETS = 'src/pets.ts';
const PAYMENTS = 'src/payments.ts';

/** Without the types of Node, which would take most of the time. */
const config = (options = {}) => tsconfig({ types: [], ...options });

const BILLS = `import { GetMapping, RestController } from 'prewire';
import { Retryable } from 'prewire/retry';
export class Ledger {}
@RestController export class Bills {
  constructor(ledger?: Ledger) {}
  @GetMapping('/bills') @Retryable async list() { return ['one']; }
}`;

const TEST = 'test/pets.test.ts';
const PETS_TEST = `import { createApplication, Primary, Service } from 'prewire';
import type { Pets } from '../src/ports.js';
import type { PetController } from '../src/web.js';
@Service @Primary class FakePets implements Pets { all(): string[] { return []; } }
export const app = await createApplication();`;

const project = createProject({
  'test/tsconfig.json': JSON.stringify({
    extends: '../tsconfig.json',
    compilerOptions: { rootDir: '..', noEmit: true },
    include: ['.'],
  }),
  [TEST]: PETS_TEST,
  'test/fakes.ts': SHOP[PETS].replace('./ports', '../src/ports').replace('SqlPets', 'UnusedPets'),
  ...SHOP,
  'tsconfig.json': config(),
  'billing/package.json': JSON.stringify({ type: 'module', dependencies: { prewire: '*' } }),
  'billing/tsconfig.json': JSON.stringify({ files: [], references: [{ path: 'tsconfig.app.json' }] }),
  'billing/tsconfig.app.json': config({ plugins: undefined }),
  'billing/src/bills.ts': BILLS,
  'site/tsconfig.json': config({ plugins: undefined }),
  'site/src/page.ts': 'export class {',
});

let editor: Awaited<ReturnType<typeof startEditor>>;
beforeAll(async () => {
  editor = await startEditor(project.folder);
});
beforeEach(() => editor.reset(WEB));
afterAll(() => editor.kill());

const UNMARKED = changed(PETS, '@Service\n', '');
const fixesAt = (name, text) => editor.ask('codeAction', name, text, { context: { diagnostics: [] } });

describe('diagnostics', () => {
  test('a correct file is told that it has none', async () => {
    expect(await editor.problems()).toEqual([]);
    expect(editor.published).toEqual([{ name: WEB, version: 1, diagnostics: [] }]);
  });

  test('unsaved text causes one in a file that is not open, and closing without saving clears it', async () => {
    editor.close(WEB);
    editor.type(PETS, UNMARKED);
    const [diagnostic, ...others] = await editor.diagnostics();
    expect(others).toEqual([]);
    expect(diagnostic).toMatchObject({ at: `${WEB} pets`, code: 'missing-bean', source: 'prewire', severity: 1 });
    expect(diagnostic.message).toMatch(/^No bean fits parameter 'pets: Pets' of PetController\./);
    expect(diagnostic.relatedInformation.map(({ location }) => editor.describe(location))).toEqual([`${PETS} SqlPets`]);

    editor.reset('src/ports.ts');
    expect(await editor.problems()).toEqual([]);
  });

  test('a newer edit supersedes the check of an older one, and a request about it', async () => {
    await editor.problems();
    const before = editor.published.length;
    editor.type(WEB, changed(WEB, '{id}', ':id'));
    const outdated = editor.ask('hover', WEB, 'find(');
    editor.type(WEB, SHOP[WEB]);
    await expect(outdated).rejects.toMatchObject({ code: -32801 });
    expect(editor.published.slice(before)).toEqual([{ name: WEB, version: 3, diagnostics: [] }]);
  });

  test('files that are added and deleted on disk count', async () => {
    expect(editor.registrations.map(({ method }) => method)).toContain('workspace/didChangeWatchedFiles');
    project.write({ 'src/more.ts': SHOP[PETS].replace('SqlPets', 'MorePets') });
    await editor.noticeOnDisk('src/more.ts');
    expect(await editor.problems()).toEqual([`ambiguous-bean ${WEB} pets`]);
    project.write({ 'src/more.ts': null });
    await editor.noticeOnDisk('src/more.ts');
    expect(await editor.problems()).toEqual([]);
  });

  test('a wrong option, and a tsconfig.json that cannot be read, are shown in that file', async () => {
    async function problemsWith(text) {
      project.write({ 'tsconfig.json': text });
      await editor.noticeOnDisk('tsconfig.json');
      return editor.problems();
    }
    expect(await problemsWith(config({ plugins: [{ ...PLUGIN, strcit: true }] }))).toEqual([
      'invalid-option tsconfig.json "prewire/transformer"',
    ]);
    expect(await problemsWith(config().slice(0, -1))).toEqual(['TS1005 tsconfig.json ']);
    expect(await problemsWith(config())).toEqual([]);
  });
});

describe('half-typed code', () => {
  test('causes no diagnostic, while the rest of the project is still checked', async () => {
    await editor.problems();
    editor.type(WEB, changed(WEB, 'interface NewPet', 'const half = (\n\ninterface NewPet'));
    expect(await editor.problems()).toEqual([]);
    editor.type(PETS, UNMARKED);
    expect(await editor.problems()).toEqual([`missing-bean ${WEB} pets`]);
    expect(await editor.definition(WEB, 'payments:')).toEqual([`${PAYMENTS} Stripe`]);
    expect(await editor.hover(WEB, 'alf = (')).toBeUndefined();
  });

  test('in a file that has never been whole, says that Prewire is waiting', async () => {
    project.write({ 'src/draft.ts': 'export class Draft {' });
    await editor.noticeOnDisk('src/draft.ts');
    const shown = await editor.diagnostics();
    project.write({ 'src/draft.ts': null });
    await editor.noticeOnDisk('src/draft.ts');
    expect(shown).toMatchObject([
      { at: 'src/draft.ts ', message: "Prewire cannot check this project until this is fixed: '}' expected." },
    ]);
    expect(await editor.problems()).toEqual([]);
  });

  test.each([
    ['readonly pets: Pets', 'readonly pets: Pe'],
    ['readonly pets: Pets', 'readonly pets'],
    ["Qualifier<Payments, 'cash'>", 'Qualifier'],
    ["@GetMapping('/{id}')", "@GetMapping('/{i', ...)"],
    ["@GetMapping('/{id}')", "@GetMapping('/{i') @Ti"],
  ])('%s, typed as far as %s, crashes nothing', async (whole, half) => {
    editor.type(WEB, changed(WEB, whole, half));
    expect((await editor.diagnostics()).map(({ code }) => code)).not.toContain('internal-error');
    await editor.hover(WEB, half.replace('readonly ', ''));
    expect(await editor.hover(PETS, 'SqlPets')).toContain('The bean `sqlPets`');
  });
});

describe('a quick fix clears its diagnostic', () => {
  test.each([
    ['Mark SqlPets @Component', PETS, '@Service\n', '', 'pets:'],
    ["Add 'implements Pets' to SqlPets", PETS, ' implements Pets', '', 'pets:'],
    ['Mark Cash @Primary', PAYMENTS, ' @Primary', '', 'payments:'],
    ["Inject the bean 'stripe'", PAYMENTS, ' @Primary', '', 'payments:'],
    ['Change :id to {id}', WEB, '{id}', ':id', 'id: Path'],
    [
      "Bind the path variable 'id'",
      WEB,
      '(id: PathVariable<string>) { return { id }',
      '(ids: PathVariable<string>) { return { ids }',
      'ids:',
    ],
    ['Change @minLenght to @minLength', WEB, '@minLength', '@minLenght', 'minLenght'],
  ])('%s', async (title, name, from, to, at) => {
    editor.type(name, changed(name, from, to));
    const fixes = await fixesAt(WEB, at);
    expect(fixes.map((fix) => fix.title)).toContain(title);
    const fix = fixes.find((one) => one.title === title);
    expect(fix.kind).toBe('quickfix');
    editor.apply(fix);
    expect(await editor.problems()).toEqual([]);
  });
});

describe('navigation', () => {
  test('leads from an injection point, by its name or its type, to its beans', async () => {
    expect(await editor.definition(WEB, 'pets: Pets')).toEqual([`${PETS} SqlPets`]);
    expect(await editor.definition(WEB, 'Pets,\n')).toEqual([`${PETS} SqlPets`]);
    expect(await editor.definition(WEB, 'till')).toEqual([`${PAYMENTS} Cash`]);
    expect(await editor.definition(WEB, 'checks')).toEqual([`${PAYMENTS} memory`, `${PAYMENTS} disk`]);
    expect(await editor.definition(WEB, 'pet: RequestBody')).toBeUndefined();
  });

  test('leads from a bean to only those points that get it', async () => {
    const references = async (text, includeDeclaration) =>
      (await editor.ask('references', PAYMENTS, text, { context: { includeDeclaration } })).map(editor.describe);
    expect(await references('Stripe', false)).toEqual([`${WEB} payments`]);
    expect(await references('Cash', true)).toEqual([`${PAYMENTS} Cash`, `${WEB} till`]);
    expect(await references('disk', false)).toEqual([`${WEB} checks`]);
  });

  test('works in a bean that cannot be wired, and leads from an ambiguous point to the candidates', async () => {
    editor.type(PAYMENTS, changed(PAYMENTS, ' @Primary', ''));
    expect(await editor.definition(WEB, 'pets: Pets')).toEqual([`${PETS} SqlPets`]);
    expect(await editor.definition(WEB, 'payments:')).toEqual([`${PAYMENTS} Stripe`, `${PAYMENTS} Cash`]);
    expect(await editor.hover(WEB, 'payments:')).toBe('No bean is chosen among `stripe`, `cash`.');
  });
});

describe('hover', () => {
  test('on an injection point says which bean, and why', async () => {
    expect(await editor.hover(WEB, 'pets: Pets')).toBe(
      'Gets the bean `sqlPets`, from `SqlPets` at `src/pets.ts:5`: it is the only bean of this type.',
    );
    expect(await editor.hover(WEB, 'payments:')).toBe(
      'Gets the bean `stripe`, from `Stripe` at `src/payments.ts:5`: it is `@Primary`.\n\nAlso of this type: `cash`.',
    );
    expect(await editor.hover(WEB, 'till')).toContain('`Cash` at `src/payments.ts:8`: it is asked for by name.');
    expect(await editor.hover(WEB, 'checks')).toMatch(
      /in this order:\n\n1\. `memory`.*\n2\. `disk` \(with `.*prod.*`\)/,
    );
  });

  test('names the rule where there is no @Primary', async () => {
    const plain = changed(PAYMENTS, ' @Primary', '');
    editor.type(PAYMENTS, plain);
    editor.type(WEB, changed(WEB, 'payments:', 'stripe:'));
    expect(await editor.hover(WEB, 'stripe:')).toContain('it has the name of this injection point');

    const byProfile = plain.replace('@Service\n', "@Service @Profile('prod')\n");
    editor.type(PAYMENTS, byProfile.replace('@Service\n', "@Service @Profile('!prod')\n"));
    editor.type(WEB, SHOP[WEB]);
    expect(await editor.hover(WEB, 'payments:')).toMatch(
      /first of these beans that is active:\n\n1\. .*no other bean of this type is then active\n2\. /,
    );
  });

  test('on a bean says where it is injected', async () => {
    expect(await editor.hover(PAYMENTS, 'Stripe')).toBe(
      'The bean `stripe`: singleton, primary.\n\nInjected into `PetController`.',
    );
  });

  test('on a handler gives its path, its access, and its interceptors and aspects in order', async () => {
    const text = await editor.hover(WEB, 'find(');
    expect(text.split('\n')).toEqual([
      '**`GET /pets/{id}`**',
      '',
      '- Who may call it: `` staff `[only](x)` ``',
      '- Interceptors, in order: `tracing`, `staff`',
      '- Annotations: `@Timed`, `@Audited`',
      '- Aspects, outermost first: `auditing`, `timing`',
    ]);
    expect(await editor.hover(WEB, '{id}')).toBe(text);
    expect(await editor.hover(WEB, 'return { id }')).toBeUndefined();
  });
});

describe('a test with a tsconfig.json of its own', () => {
  test("has the project's beans, which it does not import, and not another file's fakes", async () => {
    editor.type(TEST);
    expect(await editor.problems()).toEqual([]);
    expect(await editor.hover(TEST, 'FakePets')).toContain('Injected into `PetController`');
  });

  test('is told of its own mistakes', async () => {
    editor.type(TEST, PETS_TEST.replace('{ all', '{ constructor(clock: Date) {} all'));
    expect(await editor.problems()).toEqual([`missing-bean ${TEST} clock`]);
  });
});

describe('beans of libraries', () => {
  const JOB = 'jobs/src/job.ts';
  const CLOCK = `import { Service } from 'prewire';
@Service export class Clock {}`;

  beforeAll(async () => {
    project.write({
      'audit/package.json': JSON.stringify({ name: 'audit', type: 'module', exports: './dist/index.js' }),
      'audit/tsconfig.json': config({ declaration: true, plugins: [{ ...PLUGIN, library: true }] }),
      'audit/src/index.ts': `import { Service } from 'prewire';
        export function shift(): void { const text = 'that an outline leaves out'; }
        @Service export class Audit {}`,
      'clock/package.json': JSON.stringify({ name: 'clock', type: 'module', exports: './index.ts' }),
      'clock/index.ts': CLOCK,
      'jobs/tsconfig.json': config({ plugins: [{ ...PLUGIN, libraries: ['audit', 'clock'] }] }),
      [JOB]: `import { Audit } from 'audit';
        import { Clock } from 'clock';
        import { Service } from 'prewire';
        @Service export class Job { constructor(audit: Audit, clock: Clock) {} }`,
    });
    for (const name of ['audit', 'clock'])
      symlinkSync(join(project.folder, name), join(project.folder, 'node_modules', name), 'junction');
    expect(await project.prewire('build', '-p', 'audit', '--no-check')).toMatchObject({ code: 0 });
  });

  test('are found at their line in a built one, and in the unsaved text of a source package', async () => {
    expect(await editor.definition(JOB, 'audit:')).toEqual(['audit/src/index.ts @Service export class Audit {}']);
    expect(await editor.definition(JOB, 'clock:')).toEqual(['clock/index.ts Clock']);
    editor.type('clock/index.ts', CLOCK.replace('@Service', ''));
    expect(await editor.problems()).toEqual([`missing-bean ${JOB} clock`]);
  });
});

describe('a workspace of several projects', () => {
  const symbols = async (query) =>
    (await editor.connection.sendRequest('workspace/symbol', { query })).map(
      ({ name, containerName, location }) => `${name} ${containerName} ${editor.describe(location)}`,
    );

  test('finds routes as symbols, also in a project that has no open file', async () => {
    expect(await symbols('GET /pets')).toEqual([
      `GET /pets PetController.list ${WEB} list`,
      `GET /pets/{id} PetController.find ${WEB} find`,
    ]);
    expect(await symbols('get bil')).toEqual(['GET /bills Bills.list billing/src/bills.ts list']);
  });

  test('checks each by itself, and leaves alone what does not use Prewire', async () => {
    editor.type('site/src/page.ts');
    editor.type('billing/src/bills.ts', BILLS.replace('ledger?', 'ledger'));
    void editor.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri: 'untitled:Untitled-1', languageId: 'typescript', version: 1, text: 'class {' },
    });
    expect(await editor.problems()).toEqual(['missing-bean billing/src/bills.ts ledger']);
    expect(await editor.hover('billing/src/bills.ts', 'list()')).toMatch(/Aspects, outermost first: `retry\w*`/);
  });

  test('forgets the projects of a folder that is removed, unless a file of theirs is open', async () => {
    const removed = [{ uri: editor.uriOf('.'), name: 'workspace' }];
    await editor.connection.sendNotification('workspace/didChangeWorkspaceFolders', { event: { added: [], removed } });
    expect(await symbols('/bills')).toEqual([]);
    expect(await symbols('POST')).toEqual([`POST /pets PetController.add ${WEB} add`]);
  });
});

test('it has logged no error, and ends when it is told to', async () => {
  expect(editor.logged).toEqual([]);
  expect(await editor.quit()).toBe(0);
});
