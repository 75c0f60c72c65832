// The plugin in a real tsserver, which finds it by its entry in tsconfig.json.
import { spawn } from 'node:child_process';
import { join, relative } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { COMPILERS, createProject, PLUGIN, SHORT_RUN, tsconfig } from '../support/project.js';
import { changed, SHOP } from './shop.js';

const WEB = 'src/web.ts';
const PETS = 'src/pets.ts';
const MISSING_BEAN = 990002;
const ENTRY = { name: 'prewire/tsserver', ...PLUGIN };

function startServer(folder: string, compiler: string) {
  const flags = ['--useNodeIpc', '--disableAutomaticTypingAcquisition', '--pluginProbeLocations', folder];
  const child = spawn(process.execPath, [...SHORT_RUN, join(compiler, 'lib/tsserver.js'), ...flags], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const waiting = new Map();
  child.on('message', (message) => waiting.get(message.request_seq)?.(message));

  async function request(command: string, args?: object) {
    const seq = waiting.size + 1;
    const response = new Promise((resolve) => waiting.set(seq, resolve));
    child.send({ seq, type: 'request', command, arguments: args });
    const { success, message, body } = await response;
    expect(success, message).toBe(true);
    return body;
  }
  return { request, kill: () => child.kill('SIGKILL') };
}

describe.each(['5.9', '6.0'] as const)('TypeScript %s', (version) => {
  const config = (entry) => tsconfig({ types: [], plugins: [entry] });
  const project = createProject({ ...SHOP, 'tsconfig.json': config(ENTRY) });
  const texts = { ...SHOP };
  const path = (name) => join(project.folder, name);
  let server: ReturnType<typeof startServer>;

  function type(name, text) {
    texts[name] = text;
    return server.request('updateOpen', { openFiles: [{ file: path(name), fileContent: text }] });
  }
  function at(name, text) {
    const lines = texts[name].slice(0, texts[name].indexOf(text)).split('\n');
    return { file: path(name), line: lines.length, offset: lines.at(-1).length + 1 };
  }
  const offsetOf = (text, { line, offset }) =>
    text.split('\n', line - 1).join('\n').length + Number(line > 1) + offset - 1;
  function describeSpan({ file, start, end }) {
    const name = relative(project.folder, file).replaceAll('\\', '/');
    return `${name} ${texts[name].slice(offsetOf(texts[name], start), offsetOf(texts[name], end))}`;
  }
  const diagnostics = () => server.request('semanticDiagnosticsSync', { file: path(WEB) });

  beforeAll(async () => {
    server = startServer(project.folder, COMPILERS[version]);
    await type(WEB, SHOP[WEB]);
  });
  afterAll(() => server.kill());

  test('shows a diagnostic for unsaved text in another file, and its fix clears it', async () => {
    expect(await diagnostics()).toEqual([]);
    await type(PETS, changed(PETS, '@Service\n', ''));
    const [diagnostic, ...others] = await diagnostics();
    expect(others).toEqual([]);
    expect(diagnostic).toMatchObject({ code: MISSING_BEAN, category: 'error', source: 'prewire' });
    expect(describeSpan({ file: path(WEB), ...diagnostic })).toBe(`${WEB} pets`);
    expect(diagnostic.relatedInformation.map(({ span }) => describeSpan(span))).toEqual([`${PETS} SqlPets`]);

    expect(await server.request('getSupportedCodeFixes')).toContain(String(MISSING_BEAN));
    const { start, end } = diagnostic;
    const [fix] = await server.request('getCodeFixes', {
      file: path(WEB),
      ...{ startLine: start.line, startOffset: start.offset, endLine: end.line, endOffset: end.offset },
      errorCodes: [MISSING_BEAN],
    });
    expect(fix).toMatchObject({ description: 'Mark SqlPets @Component', changes: [{ fileName: path(PETS) }] });
    const apply = (text, edit) =>
      text.slice(0, offsetOf(text, edit.start)) + edit.newText + text.slice(offsetOf(text, edit.end));
    await type(PETS, fix.changes[0].textChanges.reduceRight(apply, texts[PETS]));
    expect(await diagnostics()).toEqual([]);
  });

  test("adds beans and routes to TypeScript's own answers", async () => {
    const definitions = async (text) =>
      (await server.request('definitionAndBoundSpan', at(WEB, text))).definitions.map(describeSpan);
    expect(await definitions('pets: Pets')).toEqual([`${PETS} SqlPets`]);
    expect(await definitions('Pets,\n')).toEqual([`${PETS} SqlPets`, 'src/ports.ts Pets']);
    expect(await definitions('NewPet>')).toEqual([`${WEB} NewPet`]);

    const { refs } = await server.request('references', at(PETS, 'SqlPets'));
    expect(refs.map(describeSpan)).toEqual([`${PETS} SqlPets`, `${WEB} pets`]);

    expect(await server.request('quickinfo', at(WEB, 'find('))).toMatchObject({
      displayString: expect.stringContaining('PetController.find'),
      documentation: expect.stringContaining('GET /pets/{id}'),
    });

    const found = await server.request('navto', { searchValue: 'GET /pets', file: path(WEB) });
    expect(found.slice(0, 2).map((item) => `${item.name} ${describeSpan(item)}`)).toEqual([
      `GET /pets ${WEB} list`,
      `GET /pets/{id} ${WEB} find`,
    ]);
  });

  test('reports once after tsconfig.json has changed, and not at all when it is turned off', async () => {
    project.write({ 'tsconfig.json': config({ ...ENTRY, strcit: true }) });
    await server.request('reloadProjects');
    expect((await diagnostics()).map(({ text }) => text)).toEqual([
      expect.stringContaining('[prewire/invalid-option]'),
    ]);

    await server.request('configurePlugin', { pluginName: ENTRY.name, configuration: { enabled: false } });
    expect(await diagnostics()).toEqual([]);
  });
});
