import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A line of `init`'s summary. */
export interface FileNote {
  readonly file: string;
  readonly detail: string;
}

/**
 * The changes that `init` will make in a folder. Nothing is written until `apply`, so an error leaves the folder
 * unchanged.
 */
export class InitPlan {
  readonly created: string[] = [];
  readonly changed: FileNote[] = [];
  readonly left: FileNote[] = [];
  readonly #texts = new Map<string, string>();

  constructor(readonly folder: string) {}

  has(file: string): boolean {
    return this.#texts.has(file) || existsSync(join(this.folder, file));
  }

  read(file: string): string {
    return this.#texts.get(file) ?? readFileSync(join(this.folder, file), 'utf8');
  }

  create(file: string, text: string): void {
    if (this.has(file)) return this.leave(file, 'it is there already');
    this.#texts.set(file, text);
    this.created.push(file);
  }

  change(file: string, detail: string, edit: (text: string) => string): void {
    this.#texts.set(file, edit(this.read(file)));
    if (!this.created.includes(file)) this.changed.push({ file, detail });
  }

  leave(file: string, detail: string): void {
    this.left.push({ file, detail });
  }

  apply(): void {
    for (const [file, text] of this.#texts) {
      const path = join(this.folder, file);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
  }
}
