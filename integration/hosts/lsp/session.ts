import type { Connection, Diagnostic } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { crashText } from '../../../transformer/index.js';
import { findProjects } from '../editor/discovery.js';
import { fileKey } from '../editor/file-key.js';
import { EditorService } from '../editor/service.js';
import { OpenDocuments } from './documents.js';
import { Scheduler } from './scheduler.js';
import { Translator } from './translator.js';

/** Keeps the editor service in step with one editor, and publishes its diagnostics. */
export class Session {
  readonly #documents = new OpenDocuments();
  readonly service = new EditorService((file) => this.#documents.get(file)?.getText());
  readonly #scheduler = new Scheduler(
    () => this.#check(),
    (error) => this.connection.console.error(crashText(error)),
  );
  readonly #folders = new Set<string>();
  /** A project is loaded when one of its files is opened, and all are once routes have been searched for. */
  #wantsAllProjects = false;
  #mayHaveOtherProjects = true;
  /** What was last sent for each file, by `fileKey`. */
  #published = new Map<string, { readonly uri: string; readonly json: string }>();

  constructor(private readonly connection: Connection) {}

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    for (const folder of removed) this.#folders.delete(folder);
    for (const folder of added) this.#folders.add(folder);
    const isRemoved = (path: string): boolean => removed.some((folder) => path.startsWith(`${folder}/`));
    this.service.projects = this.service.projects.filter((path) => !isRemoved(path));
    this.#searchAgain();
  }

  edit(file: string, document: TextDocument): void {
    if (!this.#documents.get(file)) this.#mayHaveOtherProjects = true;
    this.#documents.set(file, document);
    this.service.invalidate(file);
    this.#scheduler.request();
  }

  close(file: string): void {
    this.#documents.delete(file);
    this.service.invalidate(file);
    this.#scheduler.request();
  }

  changeOnDisk(): void {
    this.service.invalidate();
    this.#searchAgain();
  }

  loadAllProjects(): void {
    if (this.#wantsAllProjects) return;
    this.#wantsAllProjects = true;
    this.#searchAgain();
  }

  /** Waits until every edit so far has been checked. */
  settled(): Promise<void> {
    return this.#scheduler.settled();
  }

  /** It is valid until the next edit. */
  translator(): Translator {
    return new Translator(this.#documents.withClosed((file) => this.service.textOf(file)));
  }

  #searchAgain(): void {
    this.#mayHaveOtherProjects = true;
    this.#scheduler.request();
  }

  *#check(): Generator<void> {
    const { service } = this;
    if (this.#mayHaveOtherProjects) {
      const folders = this.#wantsAllProjects ? [...this.#folders] : [];
      service.projects = findProjects({ files: this.#documents.files, folders, known: service.projects });
      this.#mayHaveOtherProjects = false;
    }
    for (const project of service.projects) {
      service.diagnostics([project]);
      yield;
    }
    this.#publish();
  }

  /** Sends what has changed, and the diagnostics of each new version of an open document even if they are the same. */
  #publish(): void {
    const translator = this.translator();
    const byFile = new Map<string, { uri: string; version: number | undefined; diagnostics: Diagnostic[] }>();
    const diagnosticsOf = (file: string): Diagnostic[] => {
      const { uri } = translator.location({ file, start: 0, end: 0 });
      const entry = byFile.get(fileKey(file)) ?? { uri, version: this.#documents.get(file)?.version, diagnostics: [] };
      byFile.set(fileKey(file), entry);
      return entry.diagnostics;
    };
    for (const file of this.#documents.files) diagnosticsOf(file);
    for (const one of this.service.diagnostics()) diagnosticsOf(one.place.file).push(translator.diagnostic(one));

    const before = this.#published;
    this.#published = new Map();
    for (const [key, { uri }] of before)
      if (!byFile.has(key)) void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    for (const [key, params] of byFile) {
      const json = JSON.stringify(params);
      this.#published.set(key, { uri: params.uri, json });
      if (before.get(key)?.json !== json) void this.connection.sendDiagnostics(params);
    }
  }
}
