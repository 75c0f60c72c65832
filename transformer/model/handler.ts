import type { ErrorAnswer, ThrownError } from './routine.js';
import { shapesWithin, type ApiDoc, type Shape } from './shape.js';
import type { Location, Reference } from './source.js';
import type { WantedType } from './types.js';

/** A method that is called for a request, with its parameters bound. */
export interface HandlerMethod {
  readonly method: string;
  readonly location: Location;
  readonly parameters: readonly HandlerParameter[];
}

/** A handler method whose result becomes the response. */
export interface RespondingMethod extends HandlerMethod {
  /** What it may return. No two are of one kind. */
  readonly resultTypes: readonly ResultType[];
  readonly status: number | undefined;
}

export interface ErrorHandler extends RespondingMethod {
  readonly classes: readonly ErrorClass[];
  readonly answer: ErrorAnswer;
  /** The text of its `@returns`. */
  readonly description: string | undefined;
}

export interface ErrorClass {
  readonly reference: Reference;
  /** The declaration of this class and of each superclass, its own first. */
  readonly lineage: readonly string[];
  /** What is known of every instance. */
  readonly example: ThrownError;
}

/** A `@MessageConverter` bean that applies to some data. */
export interface MessageConverterRef {
  readonly mediaType: string;
  /** The component's `id`. */
  readonly bean: string;
}

/** The parameters that are recognized by their type alone. */
export type ContextSource =
  'exchange' | 'request' | 'reply' | 'node-request' | 'node-response' | 'fetch-request' | 'signal' | 'error';

export type TextSource = 'path' | 'query' | 'header' | 'cookie' | 'matrix';

interface NamedParameter {
  readonly name: string;
  readonly location: Location;
  /** What an optional parameter receives when the request has no value for it. */
  readonly absent: 'undefined' | 'null' | undefined;
}

export interface ValidatedParameter extends NamedParameter {
  readonly shape: Shape;
  /** A Standard Schema that validates the value. The shape then only describes the schema's output. */
  readonly schema: Reference | undefined;
  readonly apiDoc: ApiDoc;
  /** Set if a `BindingResult` takes its faults: what it receives in place of a value that has any. */
  readonly whenInvalid?: 'undefined' | 'null';
}

export interface TextParameter extends ValidatedParameter {
  readonly source: TextSource;
  /** Unset for an object that takes its fields from the whole query. */
  readonly key: string | undefined;
}

export interface BodyParameter extends ValidatedParameter {
  readonly source: 'body';
  readonly as: 'data' | 'text' | 'bytes' | 'stream' | 'web-stream';
  readonly messageConverters: readonly MessageConverterRef[];
  /** Set under `"forms": false`: an object type alone does not make the handler accept forms. */
  readonly formsAreOptIn?: boolean;
}

export interface ResolvedParameter extends NamedParameter {
  readonly source: 'resolver';
  readonly resolver: WantedType;
  /** Set if its type is a subtype of what a `SubtypeResolver` supplies. */
  readonly subtype?: {
    readonly text: string;
    /** The type of the beans that the values come from. */
    readonly source: WantedType;
    /** The types of those that return this subtype. */
    readonly returnedBy: readonly WantedType[];
  };
}

/** A `BindingResult`, which is for the parameter before it. */
export interface ResultParameter extends NamedParameter {
  readonly source: 'binding-result';
}

export type HandlerParameter =
  | (NamedParameter & { readonly source: ContextSource })
  | ResultParameter
  | ResolvedParameter
  | TextParameter
  | BodyParameter;

export type ResultType =
  /**
   * A result of `undefined` is a 204 for `nothing`, and a 404 for `missing`. For `anything`, the value decides at run
   * time.
   */
  | { readonly kind: 'nothing' | 'missing' | 'binary' | 'fetch' | 'anything' }
  | { readonly kind: 'text' | 'events'; readonly shape: Shape }
  | { readonly kind: 'data'; readonly shape: Shape; readonly messageConverters: readonly MessageConverterRef[] }
  | { readonly kind: 'entity'; readonly body: readonly ResultType[]; readonly statuses: readonly EntityStatus[] }
  | { readonly kind: 'view'; readonly onlyRedirects: boolean }
  | { readonly kind: 'custom'; readonly handler: WantedType };

/** One way in which a method builds its `ResponseEntity`. */
export interface EntityStatus {
  /** Unset if it is not a constant, or if the build cannot see where the entity comes from. */
  readonly status: number | undefined;
  /** The part of the entity's `body` that goes with this status. */
  readonly body: readonly ResultType[];
}

/** The result types, including those of each `ResponseEntity`'s body. */
export const allResultTypes = (resultTypes: readonly ResultType[]): ResultType[] =>
  resultTypes.flatMap((resultType) =>
    resultType.kind === 'entity' ? [resultType, ...allResultTypes(resultType.body)] : resultType,
  );

export const maySendJson = ({ resultTypes }: RespondingMethod): boolean =>
  allResultTypes(resultTypes).some(({ kind }) => kind === 'data' || kind === 'anything');

/**
 * The formats that a body accepts besides JSON: a form for any object, and multipart if it has files or the mapping
 * `consumes` that.
 */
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
