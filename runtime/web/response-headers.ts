import { validateHeaderName, validateHeaderValue } from 'node:http';
import type { FastifyReply } from 'fastify';
import { locationOf } from '../api/percent-encoding.js';
import { http2StreamOf } from './transport.js';

/** Headers that describe the body that was meant to be sent. */
const OF_THE_BODY = [
  'content-type',
  'content-length',
  'content-encoding',
  'content-disposition',
  'etag',
  'last-modified',
];

/** HTTP/2 forbids these (RFC 9113, section 8.2.2), and a proxy does not pass them on. */
export const OF_THE_CONNECTION = [
  'connection',
  'http2-settings',
  'keep-alive',
  'proxy-connection',
  'te',
  'transfer-encoding',
  'upgrade',
];

export function forgetBody(reply: FastifyReply): void {
  // Deleting is slow, even where there is nothing to delete.
  for (const name of OF_THE_BODY) if (reply.hasHeader(name)) reply.removeHeader(name);
}

/**
 * Validates and normalizes a reply's headers. HTTP/1 would find a bad one when it is too late for an error response,
 * and HTTP/2 would send it garbled.
 * @throws TypeError for the first bad header, once all bad ones are removed
 */
export function checkHeaders(reply: FastifyReply): void {
  const headers = reply.getHeaders();
  const isHttp2 = http2StreamOf(reply.raw) !== undefined;
  let fault: TypeError | undefined;
  for (const name in headers) {
    const value = headers[name];
    try {
      validateHeaderName(name);
      if (name === 'location' && !/[\0\r\n]/.test(String(value))) reply.header(name, locationOf(String(value)));
      else validateHeaderValue(name, value as string);
      if (name === 'content-length' && !/^\d+$/.test(String(value))) reply.removeHeader(name);
      else if (isHttp2) adaptToHttp2(reply, name, value);
    } catch (cause) {
      reply.removeHeader(name);
      const rule = 'A name must be a token, and a value Latin-1 text without line breaks: encode it first.';
      fault ??= new TypeError(`The response header ${JSON.stringify(name)} cannot be sent. ${rule}`, { cause });
    }
  }
  if (fault) throw fault;
}

function adaptToHttp2(reply: FastifyReply, name: string, value: string | number | string[] | undefined): void {
  if (OF_THE_CONNECTION.includes(name)) reply.removeHeader(name);
  // Under HTTP/2, Node rejects a list for many headers, and `null` for all.
  else if (typeof value === 'object' && name !== 'set-cookie') reply.header(name, [value].flat().join(', '));
}
