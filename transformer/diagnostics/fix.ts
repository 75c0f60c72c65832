import type { Location, Span } from '../model/source.js';

/** Replaces a span of a file. An empty span inserts. */
export interface TextEdit {
  readonly file: string;
  readonly span: Span;
  readonly newText: string;
}

/** One way to correct a diagnostic. Its edits are in source order, do not overlap, and all refer to the text before any of them. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** A change to the source, as a phase that sees no syntax can state it. */
export type Change = Operation & {
  /** By default, the diagnostic's own location. For a declaration, it is the name. */
  readonly at?: Location | undefined;
};

type Operation =
  /** Puts one of Prewire's decorators on a class or a method. */
  | { readonly kind: 'decorate'; readonly decorator: string }
  /** Exports a top-level class, unless it is exported already. */
  | { readonly kind: 'export' }
  /** Has a class implement `type`, as that is written at the injection point `wantedAt`. */
  | { readonly kind: 'implement'; readonly type: string; readonly wantedAt: Location }
  /** Wraps the type of a parameter or a field in `Qualifier`. */
  | { readonly kind: 'qualify'; readonly name: string }
  /** Sets the name by which a parameter's marker, such as `PathVariable`, looks its value up. */
  | { readonly kind: 'name-marker'; readonly marker: string; readonly name: string }
  /** Turns `:name` into `{name}` in the string literals within `at`. */
  | { readonly kind: 'brace-variable'; readonly name: string }
  /** Replaces all of `at`. */
  | { readonly kind: 'replace'; readonly text: string };

/** A fix before `read/fixes/` has written it as text edits. It is dropped unless each of its changes can be written. */
export interface ProposedFix {
  readonly title: string;
  readonly changes: readonly Change[];
}

export const propose = (title: string, ...changes: Change[]): ProposedFix => ({ title, changes });
