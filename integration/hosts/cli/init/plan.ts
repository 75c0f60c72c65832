import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** What is said of one file. */
export interface Remark {
  readonly file: string;
  readonly detail: string;
}

/** What `init` is going to do in a folder. Nothing is written until all is known, so a refusal leaves the folder alone. */
export class Plan {
  readonly created: string[] = [];
  readonly changed: Remark[] = [];
  readonly left: Remark[] = [];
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

  carryOut(): void {
    for (const [file, text] of this.#texts) {
      const path = join(this.folder, file);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
  }
}
