import { workingOn } from '../../diagnostics/crash.js';
import type { Location } from '../../model/source.js';
import type { ModuleWriter } from './module.js';
import { block } from './syntax.js';

/** The named functions of one generated scope. Each is written once, and they may refer to each other in circles. */
export class Functions {
  readonly #names = new Map<unknown, Map<string, string>>();
  readonly #pending: { readonly parameters: string; readonly write: () => string }[] = [];
  #place: Location | undefined;

  constructor(private readonly module: ModuleWriter) {}

  /** Writes code for the user's code at `place`. A crash is reported there, also one in a body that is written later. */
  writingFor(place: Location | undefined, write: () => string): string {
    this.#place = place;
    const text = workingOn(place, write);
    this.#place = undefined;
    return text;
  }

  /** The function that plays `role` for `subject`. Its body is written later, so a long chain of types needs no deep stack. */
  named(
    subject: unknown,
    role: string,
    preferredName: string,
    parameters: string,
    body: () => readonly string[],
  ): string {
    const roles = this.#names.get(subject) ?? new Map<string, string>();
    if (!roles.has(role)) {
      const name = this.module.names.claim(preferredName);
      this.#names.set(subject, roles.set(role, name));
      const place = this.#place;
      const write = (): string => this.writingFor(place, () => block(`function ${name}(${parameters})`, body()));
      this.#pending.push({ parameters, write });
    }
    return roles.get(role) as string;
  }

  /** A function that is the same as any other with this body. */
  shared(preferredName: string, parameters: string, body: readonly string[]): string {
    return this.named(body.join('\n'), parameters, preferredName, parameters, () => body);
  }

  /** The declarations, each after an empty line. Those with the same parameters, as all decoders have, stand together. */
  render(): string[] {
    const groups = new Map<string, string[]>();
    for (const { parameters, write } of this.#pending) {
      if (!groups.has(parameters)) groups.set(parameters, []);
      groups.get(parameters)?.push('', write());
    }
    return [...groups.values()].flat();
  }
}
