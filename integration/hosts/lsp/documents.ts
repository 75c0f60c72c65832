import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { withSlashes } from '../compiler/paths.js';
import { fileKey } from '../editor/file-key.js';

/** Unset for what is no file on this machine, such as an untitled buffer or an old revision. */
export function fileOf(uri: string): string | undefined {
  try {
    return withSlashes(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** The open documents by path, since editors differ in how they spell a URI. */
export class OpenDocuments {
  readonly #byKey = new Map<string, { readonly file: string; readonly document: TextDocument }>();

  get files(): string[] {
    return [...this.#byKey.values()].map(({ file }) => file);
  }

  get(file: string): TextDocument | undefined {
    return this.#byKey.get(fileKey(file))?.document;
  }

  set(file: string, document: TextDocument): void {
    this.#byKey.set(fileKey(file), { file, document });
  }

  delete(file: string): void {
    this.#byKey.delete(fileKey(file));
  }

  /** A lookup for the time of one answer. It also has the files that are not open, and reads each once. */
  withClosed(textOf: (file: string) => string): (file: string) => TextDocument {
    const closed = new Map<string, TextDocument>();
    return (file) => {
      const known = this.get(file) ?? closed.get(file);
      if (known) return known;
      const document = TextDocument.create(pathToFileURL(file).href, '', 0, textOf(file));
      closed.set(file, document);
      return document;
    };
  }
}
