import { setField } from '../values/set-field.js';
import { decodeText } from './charset.js';

/** Named values, as a query or a form has them. A repeated name has a list. There is no prototype to collide with. */
export type FormFields = Record<string, unknown>;

export const noFields = (): FormFields => Object.create(null) as FormFields;

export function addField(fields: FormFields, name: string, value: unknown): void {
  const earlier = fields[name];
  if (Array.isArray(earlier)) earlier.push(value);
  else setField(fields, name, earlier === undefined ? value : [earlier, value]);
}

/**
 * Decodes `%XX` escapes in text whose characters are bytes. A `%` that starts no escape stands for itself, as in browsers,
 * but bytes that are invalid in the charset give `undefined`.
 */
export function unescape(text: string, charset?: string): string | undefined {
  if (!/%[\da-fA-F]{2}|[\x80-\xff]/.test(text)) return text;
  const bytes = text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  // The space keeps a value's own first character from being taken for a byte-order mark.
  return decodeText(Buffer.from(` ${bytes}`, 'latin1'), charset)?.slice(1);
}

/**
 * An invalid name may be meant for other code, so it is tolerated. But most decoders detect invalid bytes by throwing,
 * which is slow.
 */
const MAX_INVALID_NAMES = 100;

/**
 * Iterates over URL-encoded pairs. A value that is invalid in the charset is `undefined`, and an invalid name stays
 * escaped.
 */
export function forEachPair(
  text: string,
  charset: string | undefined,
  take: (name: string, value: string | undefined) => void,
): void {
  let invalidNames = 0;
  for (const pair of text.replaceAll('+', ' ').split('&')) {
    const equals = pair.indexOf('=');
    const escaped = equals < 0 ? pair : pair.slice(0, equals);
    if (escaped === '') continue;
    const name = unescape(escaped, charset);
    if (name === undefined && ++invalidNames > MAX_INVALID_NAMES) take(escaped, undefined);
    else take(name ?? escaped, equals < 0 ? '' : unescape(pair.slice(equals + 1), charset));
  }
}
