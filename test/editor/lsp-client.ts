// An editor as `prewire lsp` sees one. Its files are named from the workspace's folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createMessageConnection } from 'vscode-languageserver/node';
import { COMMAND, SHORT_RUN } from '../support/project.js';

export async function startEditor(folder: string) {
  const child = spawn(process.execPath, [...SHORT_RUN, COMMAND, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(child, 'close');
  const connection = createMessageConnection(child.stdout, child.stdin);
  const open = new Map<string, TextDocument>();
  const shown = new Map();
  const published = [];
  const logged = [];
  const registrations = [];

  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  const nameOf = (uri) => relative(folder, fileURLToPath(uri)).replaceAll('\\', '/');
  const documentOf = (name) =>
    open.get(name) ?? TextDocument.create(uriOf(name), 'typescript', 0, readFileSync(join(folder, name), 'utf8'));

  connection.onNotification('textDocument/publishDiagnostics', ({ uri, version, diagnostics }) => {
    shown.set(nameOf(uri), diagnostics);
    published.push({ name: nameOf(uri), version, diagnostics });
  });
  connection.onNotification('window/logMessage', ({ message }) => void logged.push(message));
  connection.onRequest('client/registerCapability', (params) => void registrations.push(...params.registrations));
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: null,
    workspaceFolders: [{ uri: uriOf('.'), name: 'workspace' }],
    capabilities: { workspace: { workspaceFolders: true, didChangeWatchedFiles: { dynamicRegistration: true } } },
  });
  await connection.sendNotification('initialized', {});

  /** Opens a file if need be, and gives it this text without saving. */
  function type(name: string, text = documentOf(name).getText()) {
    const before = open.get(name);
    const textDocument = { uri: uriOf(name), languageId: 'typescript', version: (before?.version ?? 0) + 1 };
    open.set(name, TextDocument.create(textDocument.uri, 'typescript', textDocument.version, text));
    if (!before)
      return void connection.sendNotification('textDocument/didOpen', { textDocument: { ...textDocument, text } });
    const range = { start: before.positionAt(0), end: before.positionAt(Infinity) };
    void connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ range, text }] });
  }

  function close(name: string) {
    open.delete(name);
    void connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(name) } });
  }

  /** Asks with the cursor at the start of `text`. */
  function ask(method: string, name: string, text: string, rest = {}) {
    if (!open.has(name)) type(name);
    const offset = documentOf(name).getText().indexOf(text);
    if (offset < 0) throw new Error(`${name} has no '${text}'.`);
    const position = documentOf(name).positionAt(offset);
    const params = { textDocument: { uri: uriOf(name) }, position, range: { start: position, end: position }, ...rest };
    return connection.sendRequest(`textDocument/${method}`, params);
  }

  /** `src/pets.ts SqlPets`: the file, and the text of the range. */
  const describe = ({ uri, range }) => `${nameOf(uri)} ${documentOf(nameOf(uri)).getText(range)}`;

  /** All that the editor shows, once the server has caught up. A request is answered only after that. */
  async function diagnostics() {
    const [name] = open.keys();
    await ask('hover', name, '');
    return [...shown].flatMap(([file, list]) =>
      list.map((one) => ({ ...one, at: describe({ uri: uriOf(file), range: one.range }) })),
    );
  }

  return {
    connection,
    published,
    logged,
    registrations,
    uriOf,
    type,
    close,
    ask,
    describe,
    diagnostics,
    textOf: (name) => documentOf(name).getText(),
    problems: async () => (await diagnostics()).map(({ code, at }) => `${code} ${at}`).sort(),
    definition: async (name, text) => (await ask('definition', name, text))?.map(describe),
    hover: async (name, text) => (await ask('hover', name, text))?.contents.value,
    noticeOnDisk: (name) =>
      connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [{ uri: uriOf(name), type: 2 }] }),
    apply({ edit }) {
      for (const [uri, edits] of Object.entries(edit.changes))
        type(nameOf(uri), TextDocument.applyEdits(documentOf(nameOf(uri)), edits));
    },
    /** Drops all unsaved text. One file stays open. */
    reset(kept: string) {
      for (const name of [...open.keys()]) close(name);
      type(kept);
    },
    async quit() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      return (await ended)[0];
    },
    kill: () => child.kill('SIGKILL'),
  };
}
