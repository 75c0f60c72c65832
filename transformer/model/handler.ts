import { shapesWithin, type Notes, type Shape } from './shape.js';
import type { Location, Reference } from './source.js';
import type { WantedType } from './types.js';

/** A method that is called for a request, with its parameters bound. */
export interface Invocation {
  readonly method: string;
  readonly location: Location;
  readonly parameters: readonly HandlerParameter[];
}

/** An invocation whose result is the answer. */
export interface Responder extends Invocation {
  /** What it may return. No two are of one kind. */
  readonly outcomes: readonly Outcome[];
  readonly status: number | undefined;
}

export interface ErrorHandler extends Responder {
  readonly classes: readonly ErrorClass[];
}

export interface ErrorClass {
  readonly reference: Reference;
  /** The declaration of this class and of each superclass, its own first. */
  readonly lineage: readonly string[];
}

/** A `@MessageConverter` bean that applies to some data. */
export interface Offer {
  readonly mediaType: string;
  /** The component's `id`. */
  readonly bean: string;
}

/** The parameters that are told by their type alone. */
export type ContextSource =
  'exchange' | 'request' | 'reply' | 'node-request' | 'node-response' | 'fetch-request' | 'signal' | 'error';

export type TextSource = 'path' | 'query' | 'header' | 'cookie' | 'matrix';

interface Named {
  readonly name: string;
  readonly location: Location;
  /** What an optional parameter is given when there is nothing for it. */
  readonly absent: 'undefined' | 'null' | undefined;
}

export interface Checked extends Named {
  readonly shape: Shape;
  /** A Standard Schema that does the checking. The shape then only describes its output. */
  readonly schema: Reference | undefined;
  readonly notes: Notes;
}

export interface TextParameter extends Checked {
  readonly source: TextSource;
  /** Unset for an object that takes its fields from the whole query. */
  readonly key: string | undefined;
}

export interface BodyParameter extends Checked {
  readonly source: 'body';
  readonly as: 'data' | 'text' | 'bytes' | 'stream' | 'web-stream';
  readonly offers: readonly Offer[];
  /** Under `"forms": false`: being an object is no reason to take a form. */
  readonly formsAreOptIn?: boolean;
}

export type HandlerParameter =
  | (Named & { readonly source: ContextSource })
  | (Named & { readonly source: 'resolver'; readonly resolver: WantedType })
  | TextParameter
  | BodyParameter;

export type Outcome =
  /** For `undefined`: `nothing` is a 204, and `missing` a 404. For `anything` the value decides. */
  | { readonly kind: 'nothing' | 'missing' | 'binary' | 'fetch' | 'anything' }
  | { readonly kind: 'text' | 'events'; readonly shape: Shape }
  | { readonly kind: 'data'; readonly shape: Shape; readonly offers: readonly Offer[] }
  | { readonly kind: 'entity'; readonly body: readonly Outcome[] }
  | { readonly kind: 'view'; readonly onlyRedirects: boolean }
  | { readonly kind: 'custom'; readonly handler: WantedType };

/** The outcomes, with those of each entity's body. */
export const allOutcomes = (outcomes: readonly Outcome[]): Outcome[] =>
  outcomes.flatMap((outcome) => (outcome.kind === 'entity' ? [outcome, ...allOutcomes(outcome.body)] : outcome));

/** Besides JSON: any object may come as a form, and as multipart if it has files or the mapping `consumes` that. */
export function formatsOf(
  { shape, formsAreOptIn }: BodyParameter,
  consumes: readonly string[],
): { form: boolean; multipart: boolean } {
  const kinds = new Set([...shapesWithin(shape)].map(({ kind }) => kind));
  const asksFor = (prefix: string): boolean => consumes.some((type) => type.toLowerCase().startsWith(prefix));
  const hasFile = kinds.has('file') || kinds.has('bytes');
  return {
    form: (takesFields(shape) && (hasFile || !formsAreOptIn)) || asksFor('application/x-www-form-urlencoded'),
    multipart: hasFile || asksFor('multipart/'),
  };
}

export const takesFields = (shape: Shape): boolean =>
  shape.kind === 'union' ? shape.members.some(takesFields) : shape.kind === 'object';
