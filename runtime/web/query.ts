import type { Input } from '../values/input.js';
import { AS_FIELD, AS_VALUE } from '../values/text-formats.js';
import { giveUp } from './binding.js';
import type { RequestExchange } from './exchange.js';
import { addField, forEachPair, noFields, unescape } from './fields.js';

export const NOT_UTF_8 = 'must be percent-encoded UTF-8';

// The query is parsed here, because the server's parser lets invalid bytes through as text, and a user may have
// replaced it.
export function forEachOfQuery(
  input: Input,
  { request }: RequestExchange,
  take: Parameters<typeof forEachPair>[2],
): void {
  input.from('query', AS_FIELD);
  forEachPair(/^[^?#]*\?([^#]*)/.exec(request.url)?.[1] ?? '', undefined, take);
}

export function fromQuery(input: Input, exchange: RequestExchange, name: string): unknown {
  const fields = noFields();
  forEachOfQuery(input, exchange, (key, value) => {
    if (key === name || key === `${name}[]`) addField(fields, name, value ?? giveUp(input, key, NOT_UTF_8));
  });
  return fields[name];
}

/** A browser sends the cookie with the most specific path first, so the first of a name counts. */
export function fromCookie(input: Input, { request: { headers } }: RequestExchange, name: string): unknown {
  input.from('cookie', AS_VALUE);
  for (const pair of headers.cookie?.split(';') ?? []) {
    const equals = pair.indexOf('=');
    if (equals < 0 || pair.slice(0, equals).trim() !== name) continue;
    return (
      unescape(
        pair
          .slice(equals + 1)
          .trim()
          .replace(/^"(.*)"$/, '$1'),
      ) ?? giveUp(input, name, NOT_UTF_8)
    );
  }
  return undefined;
}
