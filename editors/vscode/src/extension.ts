import { dirname } from 'node:path';
import {
  commands,
  extensions,
  Uri,
  workspace,
  type ExtensionContext,
  type TextDocument,
  type WorkspaceFolder,
} from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { findCommand } from './installation.js';

const LANGUAGES = ['typescript', 'typescriptreact'];

interface TypeScriptExtension {
  getAPI(version: 0): { configurePlugin(name: string, configuration: object): void } | undefined;
}

/** One for each outermost workspace folder in which Prewire is installed, by the folder's URI. */
const clients = new Map<string, LanguageClient>();

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(
    workspace.onDidOpenTextDocument(serveDocument),
    workspace.onDidChangeWorkspaceFolders(restart),
    commands.registerCommand('prewire.restart', restart),
  );
  serveAll();
}

export async function deactivate(): Promise<void> {
  const stopping = [...clients.values()].map((client) => client.dispose());
  clients.clear();
  await Promise.allSettled(stopping);
}

async function restart(): Promise<void> {
  await deactivate();
  serveAll();
}

function serveAll(): void {
  for (const { uri } of workspace.workspaceFolders ?? []) serve(uri);
  workspace.textDocuments.forEach(serveDocument);
}

/** In a monorepo, Prewire may be installed only in the package of the file. */
function serveDocument({ uri, languageId }: TextDocument): void {
  if (LANGUAGES.includes(languageId)) serve(uri.with({ path: dirname(uri.path) }));
}

function serve(directory: Uri): void {
  const folder = directory.scheme === 'file' ? outermostFolderOf(directory) : undefined;
  if (!folder || clients.has(folder.uri.toString())) return;
  const command = findCommand(directory.fsPath);
  if (!command) return;

  const baseUri = folder.uri.toString();
  const client = new LanguageClient(
    'prewire',
    'Prewire',
    { module: command, args: ['lsp'], transport: TransportKind.stdio },
    {
      workspaceFolder: folder,
      documentSelector: LANGUAGES.map((language) => ({ language, pattern: { baseUri, pattern: '**/*' } })),
    },
  );
  clients.set(baseUri, client);
  // The client tells the user if the server fails to start.
  client.start().then(turnOffPlugin, () => undefined);
}

/** Folders may be nested, and a file must have only one server. */
function outermostFolderOf(uri: Uri): WorkspaceFolder | undefined {
  const folder = workspace.getWorkspaceFolder(uri);
  const parent = folder && Uri.joinPath(folder.uri, '..');
  return parent && parent.path !== folder.uri.path ? (outermostFolderOf(parent) ?? folder) : folder;
}

/** With the workspace's own TypeScript, tsserver loads Prewire's plugin, which would show everything a second time. */
async function turnOffPlugin(): Promise<void> {
  const typescript = await extensions
    .getExtension<TypeScriptExtension>('vscode.typescript-language-features')
    ?.activate();
  typescript?.getAPI(0)?.configurePlugin('prewire/tsserver', { enabled: false });
}
