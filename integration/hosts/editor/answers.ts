// What the editor service answers with. Offsets count UTF-16 units in the text that the editor has now.
import type { Span } from '../../../transformer/index.js';

export interface Place extends Span {
  readonly file: string;
}

export interface EditorDiagnostic {
  /** One that is about no source file is placed in tsconfig.json. */
  readonly place: Place;
  /** Prewire's own, or the compiler's, such as `TS1005`, for an error that keeps Prewire from running. */
  readonly code: string;
  readonly number: number;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly related: readonly { readonly place: Place; readonly message: string }[];
  /** Alternatives, the likeliest first. */
  readonly fixes: readonly QuickFix[];
}

export interface QuickFix {
  readonly title: string;
  readonly edits: readonly { readonly place: Place; readonly newText: string }[];
}

export interface Definition {
  /** The word that was asked about. */
  readonly origin: Place;
  readonly beans: readonly { readonly name: string; readonly place: Place }[];
}

export interface References {
  readonly bean: Place;
  readonly injectionPoints: readonly Place[];
}

export interface Hover {
  /** The word that was asked about. */
  readonly origin: Place;
  readonly markdown: string;
}

export interface RouteSymbol {
  /** `GET /pets/{id}`. */
  readonly name: string;
  /** `Class.method`. */
  readonly handler: string;
  readonly place: Place;
}
