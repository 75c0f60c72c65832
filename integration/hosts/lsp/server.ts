import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  WatchKind,
  type ClientCapabilities,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver/node';
import { fileOf } from './documents.js';
import { Session } from './session.js';
import type { Translator } from './translator.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  workspaceSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** An editor reports a deleted folder by its own name, and not by its files'. */
const WATCHERS = [{ globPattern: '**/*.{ts,tsx,mts,cts,json}' }, { globPattern: '**/*', kind: WatchKind.Delete }];

/** Serves the language server protocol. The library ends the process when the editor says so, or has gone. */
export function serve(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const documents = new TextDocuments(TextDocument);
  const session = new Session(connection);
  followWorkspace(connection, session);
  followDocuments(documents, session);
  answerRequests(connection, documents, session);
  documents.listen(connection);
  connection.listen();
}

function followWorkspace(connection: Connection, session: Session): void {
  const foldersOf = (folders: readonly { uri: string }[]): string[] =>
    folders.flatMap(({ uri }) => fileOf(uri)?.replace(/(?<=.)\/$/, '') ?? []);
  let client: ClientCapabilities = {};

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    session.changeFolders(foldersOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])), []);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'prewire' } };
  });
  connection.onInitialized(() => {
    if (client.workspace?.workspaceFolders)
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
        session.changeFolders(foldersOf(added), foldersOf(removed)),
      );
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: WATCHERS })
        .catch(() =>
          connection.console.warn('The editor does not watch files, so changes on disk show at the next edit.'),
        );
  });
  connection.onDidChangeWatchedFiles(() => session.changeOnDisk());
}

function followDocuments(documents: TextDocuments<TextDocument>, session: Session): void {
  documents.onDidChangeContent(({ document }) => {
    const file = fileOf(document.uri);
    if (file) session.edit(file, document);
  });
  documents.onDidClose(({ document }) => {
    const file = fileOf(document.uri);
    if (file) session.close(file);
  });
  // A new file joins its project when it is first saved, and not every editor watches files.
  documents.onDidSave(() => session.changeOnDisk());
}

function answerRequests(connection: Connection, documents: TextDocuments<TextDocument>, session: Session): void {
  const { service } = session;

  /** Answers once the edits before the request are checked, unless a later edit has made its position meaningless. */
  async function answer<Result>(
    { uri }: TextDocumentIdentifier,
    find: (file: string, document: TextDocument, translator: Translator) => Result | undefined,
  ): Promise<Result | null | ResponseError<void>> {
    const [file, document] = [fileOf(uri), documents.get(uri)];
    if (!file || !document) return null;
    const { version } = document;
    await session.settled();
    if (documents.get(uri)?.version !== version)
      return new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed since the request.');
    return find(file, document, session.translator()) ?? null;
  }

  connection.onCodeAction(({ textDocument, range, context: { only } }) =>
    answer(textDocument, (file, document, translator) => {
      if (only && !only.includes(CodeActionKind.QuickFix)) return [];
      const place = { file, start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
      return service.diagnosticsAt(place).flatMap((diagnostic) => translator.codeActions(diagnostic));
    }),
  );
  connection.onDefinition(({ textDocument, position }) =>
    answer(textDocument, (file, document, translator) =>
      service.definition(file, document.offsetAt(position))?.beans.map(({ place }) => translator.location(place)),
    ),
  );
  connection.onReferences(({ textDocument, position, context }) =>
    answer(textDocument, (file, document, translator) => {
      const found = service.references(file, document.offsetAt(position));
      const places = found && [...(context.includeDeclaration ? [found.bean] : []), ...found.injectionPoints];
      return places?.map((place) => translator.location(place));
    }),
  );
  connection.onHover(({ textDocument, position }) =>
    answer(textDocument, (file, document, translator) => {
      const hover = service.hover(file, document.offsetAt(position));
      if (!hover) return undefined;
      const contents = { kind: MarkupKind.Markdown, value: hover.markdown };
      return { contents, range: translator.location(hover.origin).range };
    }),
  );
  connection.onWorkspaceSymbol(async ({ query }) => {
    session.loadAllProjects();
    await session.settled();
    const translator = session.translator();
    return service.routes(query).map((route) => translator.symbol(route));
  });
}
