// Standard decorators cannot sit on parameters, so these aliases mark them. To a caller each is just its `T`.

/**
 * A `number` that must be a safe integer. It is assignable to and from `number`: the optional property only lets the
 * build follow it through generics and mapped types.
 */
export type Int = number & { readonly '~integer'?: never };

/** A variable of the mapping's path, named like the parameter or `_Name`. */
export type PathVariable<T = string, _Name extends string = string> = T;

/** A value of the query, named like the parameter or `_Name`. An object type takes each of its fields from the query. */
export type RequestParam<T = string, _Name extends string = string> = T;

/** A request header, named `_Name`, or like the parameter with dashes: `userAgent` reads `user-agent`. */
export type RequestHeader<T = string, _Name extends string = string> = T;

/** A cookie, named like the parameter or `_Name`. */
export type CookieValue<T = string, _Name extends string = string> = T;

/** A `;name=value` parameter of a path variable. It needs the build option `matrixVariables`. */
export type MatrixVariable<T = string, _Name extends string = string> = T;

/**
 * The body: text for `string`, bytes for `Buffer`, unread for `Readable`, and otherwise JSON or a form, validated
 * against `T`.
 */
export type RequestBody<T> = T;

/** The part of the Standard Schema interface that Prewire uses. Zod, Valibot and ArkType have it. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path?: readonly unknown[] | undefined }[] };

/** Validates a value with an exported schema instead of its type: `RequestBody<Validated<typeof newPet>>`. */
export type Validated<Schema extends StandardSchema> = NonNullable<Schema['~standard']['types']>['output'];
