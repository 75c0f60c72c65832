// Fastify types a response as HTTP/1's. HTTP/2's has the same methods, but keeps the state of its connection on a stream.

import type { ServerResponse } from 'node:http';
import type { ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';

type RawResponse = ServerResponse & { readonly stream?: ServerHttp2Stream };

export const http2StreamOf = (raw: RawResponse): ServerHttp2Stream | undefined => raw.stream;

/** Whether nothing more can be written: the response is complete, or the client has left. */
export function isOver(raw: RawResponse): boolean {
  if (raw.stream) return raw.stream.destroyed || raw.stream.closed;
  return raw.destroyed || raw.writableFinished || raw.req.socket?.destroyed === true;
}

/** Whether the connection ended before the response did. */
export const isBrokenOff = (raw: RawResponse): boolean =>
  isOver(raw) && !(raw.writableEnded && raw.writableFinished && !raw.stream?.rstCode);

/** Callbacks for one response share one listener, because Node warns of a leak when there are more than ten. */
const waiting = new WeakMap<RawResponse, (() => void)[]>();

/** Calls `listener` once the response is over, or at once if it is. */
export function whenOver(raw: RawResponse, listener: () => void): void {
  if (isOver(raw)) return listener();
  const earlier = waiting.get(raw);
  if (earlier) return void earlier.push(listener);
  const listeners = [listener];
  waiting.set(raw, listeners);
  onceClosed(raw, () => listeners.splice(0).forEach((call) => call()));
}

function onceClosed(raw: RawResponse, listener: () => void): void {
  const { stream } = raw;
  // A stream that the client resets without an error never closes by itself, if it has data left to send.
  if (stream)
    return void stream.once('close', listener).once('aborted', () => process.nextTick(() => stream.destroy()));
  raw.once('close', listener);
  // A pipelined response that waits for its turn has no socket yet, and is not told when the client leaves.
  const shared = raw.socket ? undefined : (raw.req.socket as Socket | undefined);
  shared?.setMaxListeners(0).once('close', listener);
  if (shared) raw.once('close', () => shared.off('close', listener));
}

/**
 * Aborts a response, so that the client cannot mistake a partial body for a complete one. HTTP/2 signals that only if
 * given an error.
 */
export function breakOff(raw: RawResponse): void {
  raw.destroy(raw.stream && new Error('The response was broken off.'));
}

/**
 * HTTP/1 keeps its default status on the prototype, so one that was set is an own property. This makes HTTP/2 do
 * likewise.
 */
export function showStatusWhenSet(raw: RawResponse): void {
  if (!raw.stream) return;
  const inherited = Object.getPrototypeOf(raw) as object;
  const status: PropertyDescriptor = {
    configurable: true,
    get: () => Reflect.get(inherited, 'statusCode', raw) as number,
    set(code: number) {
      Reflect.set(inherited, 'statusCode', code, raw);
      Object.defineProperty(raw, 'statusCode', { enumerable: true });
    },
  };
  Object.defineProperty(raw, 'statusCode', { enumerable: raw.statusCode !== 200, ...status });
}

export const isStatusSet = (raw: RawResponse): boolean => Object.prototype.propertyIsEnumerable.call(raw, 'statusCode');

export function resetStatus(raw: RawResponse): void {
  raw.statusCode = 200;
  Reflect.deleteProperty(raw, 'statusCode');
  showStatusWhenSet(raw);
}

/**
 * Emitted on a response that the server abandons, by closing or at a time limit, so that a waiting handler can be
 * aborted.
 */
export const ABANDONED = Symbol('prewire.abandoned');
