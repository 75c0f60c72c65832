import { called, type OnClass } from './decorator.js';
import type { Minimum, Pattern } from './constraints.js';

/**
 * Injects the setting `_Key`, validated against `T`. `?` or a default value makes it optional. To a caller it is just
 * `T`.
 */
export type Value<T, _Key extends string> = T;

/** Makes a class a bean whose public fields and constructor parameters are the settings under `prefix`. */
export const ConfigurationProperties: (prefix: string) => OnClass = called;

/**
 * A number of milliseconds, which a setting may spell as `30s`, `5m` or `PT30S`. Like `Int`, it is assignable to and from
 * `number`. In a request or a result it is a plain number.
 */
export type Duration = number & { readonly '~duration'?: never };

/**
 * A number of bytes, which a setting may spell as `512KB` or `10MB`, in powers of 1,024. Like `Int`, it is assignable to
 * and from `number`. In a request or a result it is a plain number.
 */
export type DataSize = number & { readonly '~dataSize'?: never };

/** A duration as code writes it, as in an annotation's value: milliseconds, or a text such as `'30s'`. */
export type DurationLiteral = (number & Minimum<0>) | (string & Pattern<'^[0-9]+([.][0-9]+)?(ms|s|m|h|d)$'>);
