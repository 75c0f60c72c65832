import { Readable } from 'node:stream';
import { HttpError, UnsupportedMediaTypeError } from '../api/errors.js';
import { includes, parseMediaType } from '../mapping/media-type.js';
import type { Input } from '../values/input.js';
import { isObject } from '../values/is-object.js';
import { AS_FIELD } from '../values/text-formats.js';
import { giveUp } from './binding.js';
import { isJson } from './body.js';
import { decodeText } from './charset.js';
import type { RequestExchange } from './exchange.js';
import type { Layout } from '../values/layout.js';
import type { MediaTypeConverter } from './route-table.js';

const FORM = 'application/x-www-form-urlencoded';

export function fromBytes(input: Input, exchange: RequestExchange): Buffer | undefined {
  input.from('body', undefined);
  input.size = exchange.bytes?.length ?? Infinity;
  return exchange.bytes;
}

export function fromText(input: Input, exchange: RequestExchange): string | undefined {
  const bytes = fromBytes(input, exchange);
  if (!bytes) return undefined;
  const { requestInfo } = exchange;
  const charset = requestInfo.contentType?.parameters.get('charset');
  const text = decodeText(bytes, charset);
  if (text !== undefined) return text;
  rejectContentEncoding(exchange);
  return giveUp(input, undefined, `is not valid ${charset ?? 'UTF-8'}`);
}

/**
 * For bytes that are not valid text. The header alone proves nothing: it stays after a plugin has decompressed the
 * body.
 */
export function rejectContentEncoding({ requestInfo }: RequestExchange): void {
  const coding = requestInfo.header('content-encoding');
  if (!coding || coding.toLowerCase() === 'identity') return;
  const headers = { 'accept-encoding': 'identity' };
  throw new HttpError(415, `Content-Encoding '${coding}' is not supported.`, { headers });
}

/** The formats that a body may have besides JSON. */
export interface BodyFormats {
  /** Generated code passes the form reader, so that an application without forms does not load it. */
  readonly form?: (input: Input, exchange: RequestExchange, layout: Layout | undefined, parsed?: object) => unknown;
  readonly multipart?: boolean;
  /** Which fields of a form or of a multipart body are kept. */
  readonly layout?: Layout;
  readonly converters?: readonly MediaTypeConverter[];
}

/** The undecoded data of a body; `undefined` if there is no body. A converter may return a promise. */
export function fromBody(input: Input, exchange: RequestExchange, formats: BodyFormats = {}): unknown {
  const bytes = fromBytes(input, exchange);
  const { requestInfo, request, preview } = exchange;
  const previewed = preview?.dataFor(input);
  if (previewed) return previewed.data;
  const parsed = preview ? preview.raw : request.body;
  // A hook or an interceptor may have replaced the parsed JSON.
  if (exchange.json !== undefined) return parsed;
  const type = requestInfo.contentType;
  const readForm = `${type?.type}/${type?.subtype}` === FORM ? formats.form : undefined;
  // A browser sends an empty body for a form in which no box is ticked.
  if (!bytes && parsed === undefined)
    return exchange.definition.optionalBody ? undefined : readForm?.(input, exchange, formats.layout);

  const converter = formats.converters?.find(
    ({ mediaType }) => type && includes(parseMediaType(mediaType) ?? type, type),
  )?.converter;
  if (!isJson(type) && !readForm && !converter) {
    const others = [
      formats.form && FORM,
      formats.multipart && 'multipart/form-data',
      ...(formats.converters ?? []).map(({ mediaType }) => mediaType),
    ];
    throw new UnsupportedMediaTypeError(requestInfo.header('content-type'), [
      'application/json',
      ...others.filter((other) => typeof other === 'string'),
    ]);
  }
  if (!isJson(type)) input.from('body', AS_FIELD);
  // One of the server's own parsers has consumed the body.
  if (!bytes) return readForm && isObject(parsed) ? readForm(input, exchange, formats.layout, parsed) : parsed;
  if (readForm) return readForm(input, exchange, formats.layout);

  const text = fromText(input, exchange) as string;
  if (text.trim() === '') return undefined;
  const reject = (error: unknown): never => {
    if (error instanceof HttpError) throw error;
    const format = converter ? `${type?.type}/${type?.subtype}` : `JSON: ${(error as Error).message}`;
    return giveUp(input, undefined, `is not valid ${format}`);
  };
  try {
    if (!converter?.read) return JSON.parse(text);
    input.from('body', AS_FIELD);
    const data = converter.read(text, exchange);
    return data instanceof Promise ? data.catch(reject) : data;
  } catch (error) {
    return reject(error);
  }
}

export function fromStream(input: Input, exchange: RequestExchange): Readable | undefined {
  fromBytes(input, exchange);
  return exchange.payload;
}

export function fromWebStream(input: Input, exchange: RequestExchange): unknown {
  const stream = fromStream(input, exchange);
  return stream && Readable.toWeb(stream);
}
