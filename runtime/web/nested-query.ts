import type { Input } from '../values/input.js';
import { giveUp } from './binding.js';
import type { RequestExchange } from './exchange.js';
import type { FormFields } from './fields.js';
import type { Layout } from '../values/layout.js';
import { NestedFields } from './nested-fields.js';
import { forEachOfQuery, NOT_UTF_8 } from './query.js';

/** An object that takes its fields from the whole query. */
export function fromWholeQuery(input: Input, exchange: RequestExchange, layout: Layout): FormFields {
  input.size = exchange.request.url.length;
  const nested = new NestedFields(input, layout);
  forEachOfQuery(input, exchange, (key, value) => nested.add(key, value ?? giveUp(input, key, NOT_UTF_8)));
  return nested.fields;
}

/** Whether the query has any of an optional object's fields. Without `names`, every field counts. */
export const hasAny = (fields: FormFields, names = Object.keys(fields)): boolean =>
  names.some((name) => name in fields);

/** An object that is sent as `name.field` or `name[field]`. */
export const fromNestedQuery = (input: Input, exchange: RequestExchange, layout: Layout, name: string): unknown =>
  below(input, exchange, layout, name, /^(?:$|[.[])/);

/** A list that is sent as `name[0]`. Any other name with the same prefix may be another parameter's. */
export const fromIndexedQuery = (input: Input, exchange: RequestExchange, layout: Layout, name: string): unknown =>
  below(input, exchange, layout, name, /^(?:\[\d{1,9}\]|\.\d{1,9})+(?:\[\])?$/);

function below(input: Input, exchange: RequestExchange, layout: Layout, name: string, ending: RegExp): unknown {
  input.size = exchange.request.url.length;
  // The name may contain dots, so the value is built under a fixed name.
  const nested = new NestedFields(input, { fields: { value: layout } });
  forEachOfQuery(input, exchange, (key, value) => {
    const steps = key.slice(name.length);
    if (key.startsWith(name) && ending.test(steps)) nested.add(`value${steps}`, value ?? giveUp(input, key, NOT_UTF_8));
  });
  return nested.fields['value'];
}
