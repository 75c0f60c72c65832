import { Repository } from 'prewire';

export interface Entry {
  name: string;
  message: string;
}

@Repository
export class Guestbook {
  readonly #entries = new Map<string, Entry>();

  /** The same text from the same form is saved once. A guest who goes back and changes it makes a new entry. */
  sign(entry: Entry, formId: string | undefined): void {
    this.#entries.set(JSON.stringify([formId, entry.name, entry.message]), entry);
  }

  newestFirst(): Entry[] {
    return [...this.#entries.values()].reverse();
  }
}
