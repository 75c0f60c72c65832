import { workingOn } from '../../diagnostics/crash.js';
import type { Location } from '../../model/source.js';
import type { ModuleWriter } from './module.js';
import { block } from './syntax.js';

/** The named functions of one generated scope. Each is emitted once, and they may be mutually recursive. */
export class Functions {
  readonly #names = new Map<unknown, Map<string, string>>();
  readonly #pending: { readonly parameters: string; readonly write: () => string }[] = [];
  #place: Location | undefined;

  constructor(private readonly module: ModuleWriter) {}

  /** Runs `write` for the user's code at `place`. A crash is reported at that location, even one in a deferred body. */
  writingFor(place: Location | undefined, write: () => string): string {
    this.#place = place;
    const text = workingOn(place, write);
    this.#place = undefined;
    return text;
  }

  /**
   * The name of the function that has `role` for `subject`. Its body is deferred, so a long chain of types needs no
   * deep stack.
   */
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

  /** The name of a function that is shared by all callers that pass the same body. */
  shared(preferredName: string, parameters: string, body: readonly string[]): string {
    return this.named(body.join('\n'), parameters, preferredName, parameters, () => body);
  }

  /** The declarations, each after an empty line. Those with the same parameters, such as all decoders, are grouped. */
  render(): string[] {
    const groups = new Map<string, string[]>();
    for (const { parameters, write } of this.#pending) {
      if (!groups.has(parameters)) groups.set(parameters, []);
      groups.get(parameters)?.push('', write());
    }
    return [...groups.values()].flat();
  }
}
