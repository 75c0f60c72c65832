// Constraints as types: `string & MinLength<1>`. Like that of `Int`, each one's property is optional and holds nothing, so
// a plain value is assignable. The argument is part of the property's name, which lets two of a kind stand side by side,
// and survives a mapped type that changes every value.

/** A string of at least `N` code points. */
export type MinLength<N extends number> = { readonly [Marker in `~minLength ${N}`]?: never };

/** A string of at most `N` code points. */
export type MaxLength<N extends number> = { readonly [Marker in `~maxLength ${N}`]?: never };

/** A string, or the text of a date, that matches a Unicode regex. Anchor it, and double its backslashes: `'^\\d+$'`. */
export type Pattern<Source extends string> = { readonly [Marker in `~pattern ${Source}`]?: never };

/** A string, or the text of a date, in a well-known format. */
export type Format<
  Name extends
    | 'email'
    | 'uri'
    | 'uri-reference'
    | 'uuid'
    | 'hostname'
    | 'ipv4'
    | 'ipv6'
    | 'date'
    | 'time'
    | 'date-time'
    | 'time-local'
    | 'date-time-local'
    | 'duration',
> = { readonly [Marker in `~format ${Name}`]?: never };

/** A number or a bigint from `N` up. */
export type Minimum<N extends number | bigint> = { readonly [Marker in `~minimum ${N}`]?: never };

/** A number or a bigint up to `N`. */
export type Maximum<N extends number | bigint> = { readonly [Marker in `~maximum ${N}`]?: never };

/** A number or a bigint above `N`. */
export type ExclusiveMinimum<N extends number | bigint> = { readonly [Marker in `~exclusiveMinimum ${N}`]?: never };

/** A number or a bigint below `N`. */
export type ExclusiveMaximum<N extends number | bigint> = { readonly [Marker in `~exclusiveMaximum ${N}`]?: never };

/** A number or a bigint that is a multiple of `N`. */
export type MultipleOf<N extends number | bigint> = { readonly [Marker in `~multipleOf ${N}`]?: never };

/** An array, a tuple or a set of at least `N` items. */
export type MinItems<N extends number> = { readonly [Marker in `~minItems ${N}`]?: never };

/** An array, a tuple or a set of at most `N` items. */
export type MaxItems<N extends number> = { readonly [Marker in `~maxItems ${N}`]?: never };

/** An array, a tuple or a set in which no two items have the same content. */
export type UniqueItems = { readonly '~uniqueItems'?: never };

/** An object or a map that is sent with at least `N` fields. */
export type MinProperties<N extends number> = { readonly [Marker in `~minProperties ${N}`]?: never };

/** An object or a map that is sent with at most `N` fields. */
export type MaxProperties<N extends number> = { readonly [Marker in `~maxProperties ${N}`]?: never };

/** A scalar, or an array of scalars, that JSON may also send as a string: `"3"` for a number. */
export type Coerce = { readonly '~coerce'?: never };
