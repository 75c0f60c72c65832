import { HttpError } from '../api/errors.js';
import type { RequestExchange } from './exchange.js';

/** A resource's validators, as header values. */
export interface ResourceState {
  readonly exists: boolean;
  readonly etag: string | undefined;
  readonly lastModified: string | undefined;
}

/**
 * Tests a GET or HEAD against the validators that the user has put on a successful response. True if it has sent a 304.
 */
export function sendIfNotModified(exchange: RequestExchange): boolean {
  if (!exchange.isReplyShared) return false;
  const { request, response } = exchange;
  const etag = response.getHeader('etag')?.toString();
  const lastModified = response.getHeader('last-modified')?.toString();
  const applies =
    (etag ?? lastModified) !== undefined &&
    response.statusCode < 300 &&
    (request.method === 'GET' || request.method === 'HEAD');
  return applies && isNotModified(exchange, { exists: true, etag, lastModified });
}

/**
 * Evaluates preconditions in the order of RFC 9110, section 13.2.2. True if it has sent a 304.
 * @throws HttpError 412
 */
export function isNotModified(exchange: RequestExchange, state: ResourceState): boolean {
  const { method, headers } = exchange.request;
  const isRead = method === 'GET' || method === 'HEAD';
  // An invalid or missing date is NaN, which fails every comparison, and so the condition is ignored.
  const modified = Date.parse(state.lastModified ?? '');
  const [ifMatch, ifNoneMatch] = [headers['if-match'], headers['if-none-match']];

  if (ifMatch === undefined ? modified > httpDate(headers['if-unmodified-since']) : !lists(ifMatch, state, 'strong')) {
    throw new HttpError(412, 'The resource has changed. Fetch it again.');
  }
  const isKnown =
    ifNoneMatch === undefined
      ? isRead && modified <= httpDate(headers['if-modified-since'])
      : lists(ifNoneMatch, state, 'weak');
  if (isKnown && !isRead) throw new HttpError(412, 'The resource is in a state that If-None-Match rules out.');
  if (isKnown) exchange.reply.code(304).removeHeader('content-type').removeHeader('content-length').send();
  return isKnown;
}

function lists(header: string, { exists, etag }: ResourceState, comparison: 'strong' | 'weak'): boolean {
  if (header.trim() === '*') return exists;
  if (etag === undefined || (comparison === 'strong' && etag.startsWith('W/'))) return false;
  const opaque = (tag: string): string => (comparison === 'weak' ? tag.replace(/^W\//, '') : tag);
  return (header.match(/(?:W\/)?"[^"]*"/g) ?? []).some((tag) => opaque(tag) === opaque(etag));
}

/** All three forms of an HTTP date start with a day's name, and are in GMT although one does not say so. */
const httpDate = (text = ''): number =>
  /^[A-Z][a-z]{2,8},? /.test(text) ? Date.parse(text.endsWith('GMT') ? text : `${text} GMT`) : NaN;
