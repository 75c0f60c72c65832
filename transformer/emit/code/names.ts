/** Keywords, and the globals that generated code or its module system relies on. */
const RESERVED =
  `arguments async await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected public
  return static super switch this throw true try typeof undefined var void while with yield require module exports __filename
  __dirname globalThis Array BigInt Date Error Infinity JSON Map NaN Number Object Promise Set String Symbol Response Uint8Array`.split(
    /\s+/,
  );

export const isIdentifier = (text: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);

/** Allocates the identifiers of one generated module, or of one function in it. */
export class Names {
  readonly #taken: Set<string>;
  /** Names that inner functions have declared. Claiming one here would leave it shadowed there. */
  readonly #inner = new Set<string>();
  readonly #counts = new Map<string, number>();

  constructor(
    taken: Iterable<string> = [],
    private readonly outer?: Names,
    private readonly shadowable?: ReadonlySet<string>,
  ) {
    this.#taken = new Set([...(outer ? [] : RESERVED), ...taken]);
  }

  /** A free identifier that is as close to `preferredName` as can be. */
  claim(preferredName: string): string {
    const words = preferredName.replace(/[^\p{ID_Continue}$]+(.?)/gu, (_, next: string) => next.toUpperCase());
    const base = isIdentifier(words) ? words : `_${words}`;
    let name = base;
    while (this.#has(name) || this.#inner.has(name)) {
      const count = (this.#counts.get(base) ?? 1) + 1;
      this.#counts.set(base, count);
      name = `${base}${count}`;
    }
    this.#taken.add(name);
    for (let scope = this.outer; scope; scope = scope.outer) scope.#inner.add(name);
    return name;
  }

  /** The names of an inner function. It does not use the outer names in `shadowable`, and so may reuse them. */
  within(shadowable: ReadonlySet<string>): Names {
    return new Names([], this, shadowable);
  }

  #has(name: string): boolean {
    return this.#taken.has(name) || (this.outer !== undefined && !this.shadowable?.has(name) && this.outer.#has(name));
  }
}
