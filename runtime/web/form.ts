import { isUtf8 } from 'node:buffer';
import type { Input } from '../values/input.js';
import { AS_FIELD, parseBoolean, type TextFormat } from '../values/text-formats.js';
import { giveUp } from './binding.js';
import { isWide } from './charset.js';
import type { RequestExchange } from './exchange.js';
import { forEachPair, type FormFields } from './fields.js';
import type { Layout } from '../values/layout.js';
import { NestedFields } from './nested-fields.js';
import { fromText, rejectContentEncoding } from './typed-body.js';

/** Like a query, but a checkbox often has a hidden field of the same name, which is sent whether it is ticked or not. */
export const AS_FORM: TextFormat = {
  ...AS_FIELD,
  checkbox(values) {
    const states = values.map((value) => (typeof value === 'string' ? parseBoolean(value || 'off') : undefined));
    return states.length < 2 || states.includes(undefined) ? undefined : states.includes(true);
  },
};

/** Iterates over the fields of a URL-encoded body as flat text, whatever the handler declares. */
function forEachOfForm(input: Input, exchange: RequestExchange, take: (name: string, value: string) => void): void {
  let { bytes } = exchange;
  if (!bytes) return;
  let charset = exchange.requestInfo.contentType?.parameters.get('charset');
  if (isWide(bytes, charset)) [bytes, charset] = [Buffer.from(fromText(input, exchange) as string), undefined];
  else if (!isUtf8(bytes)) rejectContentEncoding(exchange);

  forEachPair(bytes.toString('latin1').replace(/^\xef\xbb\xbf/, ''), charset, (name, value) =>
    take(name, value ?? giveUp(input, name, `is not valid ${charset ?? 'UTF-8'}`)),
  );
}

/**
 * The fields of a URL-encoded body that `layout` declares, nested according to their names. They are in `parsed` if one
 * of the server's own parsers has consumed the body.
 */
export function readForm(
  input: Input,
  exchange: RequestExchange,
  layout: Layout | undefined,
  parsed: object = {},
): FormFields {
  const nested = new NestedFields(input, layout);
  forEachOfForm(input, exchange, (name, value) => nested.add(name, value));
  for (const [name, value] of Object.entries(parsed)) {
    const isRepeated = Array.isArray(value) && value.length > 1 && value.every((item) => typeof item === 'string');
    for (const item of isRepeated ? value : [value]) nested.add(name, item);
  }
  input.from('body', AS_FORM);
  return nested.fields;
}
