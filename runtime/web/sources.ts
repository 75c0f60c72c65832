// A source is a stream or an async iterable that a body is read from. Each holds a file, a socket or a subscription
// until it is released.

import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import { whenOver } from './transport.js';

/** The brand of `ResponseEntity`, which an application that returns none does not load. */
const ENTITY = Symbol.for('prewire.ResponseEntity');

/** The sources that are to be released, each with its first error, if any. */
const held = new WeakMap<object, { error?: Error }>();

interface FaultLog {
  logFault(error: unknown, what: string): void;
}

export const isNodeStream = (value: unknown): value is Readable =>
  typeof (value as Partial<Readable> | null | undefined)?.pipe === 'function';

/** Fetch's classes are recognized by their tags, because referring to one loads all of Fetch. */
function sourceOf(value: unknown): object | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Array.prototype || (prototype === Object.prototype && !(Symbol.asyncIterator in value)))
    return undefined;
  if (ENTITY in value || Reflect.get(value, Symbol.toStringTag) === 'Response')
    return sourceOf(Reflect.get(value, 'body'));
  return Symbol.asyncIterator in value || isNodeStream(value) ? value : undefined;
}

/**
 * If `result` is a source or has one as its body, releases that when the response is over, whether it was sent or not.
 * Until then it keeps any error of the source for `errorOf`; an error with no listener would end the process.
 */
export function hold(result: unknown, raw: ServerResponse, log: FaultLog): void {
  const source = sourceOf(result);
  if (source && source !== raw && !held.has(source)) holdSource(source, raw, log);
}

function holdSource(source: object, raw: ServerResponse, log: FaultLog): void {
  const state: { error?: Error } = {};
  held.set(source, state);
  if (isNodeStream(source)) source.on('error', (error) => (state.error ??= error));
  whenOver(raw, () => {
    if (!held.delete(source)) return;
    // Destroying the request itself would close its connection, which may be serving the next one.
    if (source === raw.req) raw.req.resume();
    else release(source).catch((error) => log.logFault(error, 'returned a stream that failed to end'));
  });
}

/** Leaves the release of a result's source to the code that has taken it. */
export function handOver(result: unknown): void {
  const source = sourceOf(result);
  if (source) held.delete(source);
}

export const errorOf = (source: object): Error | undefined => held.get(source)?.error;

async function release(source: Partial<ReadableStream & AsyncIterator<unknown>>): Promise<void> {
  if (isNodeStream(source)) return void source.destroy?.();
  // A web stream that is locked is cancelled by its reader, and one that has failed has nothing to release.
  if (source.cancel && 'locked' in source) await source.cancel().catch(() => undefined);
  else await source.return?.();
}
