import { AsyncResource } from 'node:async_hooks';
import { Readable } from 'node:stream';
import { ServerSentEvent } from '../api/responses.js';
import { isBodiless, nothing } from './binary.js';
import type { Encoder, RequestExchange } from './exchange.js';
import { pacer } from './pacing.js';
import { notFound, send } from './results.js';
import { handOver } from './sources.js';
import { http2StreamOf, isOver, whenOver } from './transport.js';

export const isEvents = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && Symbol.asyncIterator in value;

/** Sends server-sent events. The next is requested only when the client has consumed the last. */
export function sendEvents(
  exchange: RequestExchange,
  result: AsyncIterable<unknown> | undefined,
  encode?: Encoder,
): void {
  if (result === undefined) throw notFound(exchange);
  const { reply } = exchange;
  if (isOver(reply.raw)) return;
  const events = result[Symbol.asyncIterator]();
  if ((events as unknown) === result) handOver(result);
  // A stream is read from whichever context its socket drains in, and a generator may need its request's beans.
  const next = AsyncResource.bind(() => events.next());
  const pace = pacer();
  let hasEnded = false;
  const end = (): void => {
    if (!hasEnded) stream.push(null);
    hasEnded = true;
  };

  async function pushNext(): Promise<void> {
    await new Promise<void>(pace);
    if (hasEnded) return;
    const item = await next();
    if (item.done || hasEnded) end();
    else stream.push(format(item.value, encode));
  }

  const stream = new Readable({
    highWaterMark: 0,
    read() {
      // The client learns that it is connected, however long the first event takes.
      if (!reply.raw.headersSent) reply.raw.flushHeaders();
      pushNext().catch((error: unknown) => {
        if (hasEnded) exchange.logFault(error, 'failed after its events had ended');
        else exchange.failSending(error);
      });
    },
    // A suspended generator cannot return until its pending `await` settles, so the response does not wait for that.
    destroy(error, done) {
      hasEnded = true;
      void finishEvents(exchange, events);
      done(error);
    },
  });
  exchange.hold(stream);
  endOnClose(exchange, end);
  reply.header('cache-control', 'no-cache, no-transform').header('x-accel-buffering', 'no');
  send(exchange, isBodiless(exchange) ? nothing() : stream, 'text/event-stream; charset=utf-8');
}

/** Milliseconds for which closing waits for a generator's `finally`. One that takes no signal may never resume. */
const CLOSE_TIMEOUT = { withSignal: 60_000, without: 1000 };

async function finishEvents(exchange: RequestExchange, events: AsyncIterator<unknown>): Promise<void> {
  const work = { raw: exchange.request.raw };
  const finish = exchange.mount.running.add(work);
  const timer = setTimeout(finish, exchange.hasSignal ? CLOSE_TIMEOUT.withSignal : CLOSE_TIMEOUT.without);
  timer.unref();
  try {
    await events.return?.();
  } catch (fault) {
    exchange.logFault(fault, 'returned events that failed to end');
  }
  clearTimeout(timer);
  finish();
}

/**
 * Ends an open-ended response when the server closes. Otherwise the response and its connection would block the
 * closing.
 */
export function endOnClose(exchange: RequestExchange, end: () => void): void {
  const { reply, mount } = exchange;
  const { raw } = reply;
  const close = (): void => {
    // A client that has stopped reading would never receive the end.
    if (raw.writableLength > 0) raw.destroy();
    else end();
    exchange.abandon();
  };
  if (!http2StreamOf(raw)) reply.header('connection', 'close');
  if (mount.state !== 'open') return close();
  mount.openStreams.add(close);
  whenOver(raw, () => mount.openStreams.delete(close));
}

function format(item: unknown, encode: Encoder | undefined): string {
  const { data, fields } =
    item instanceof ServerSentEvent ? (item as ServerSentEvent<unknown>) : { data: item, fields: {} };
  const text = typeof data === 'string' ? data : (JSON.stringify(encode ? encode(data as never) : data) ?? '');
  // A line break in a field would start another field.
  const head = (['event', 'id', 'retry'] as const).map((name) =>
    fields[name] === undefined ? '' : `${name}: ${String(fields[name]).replace(/[\r\n\0]/g, ' ')}\n`,
  );
  return `${head.join('')}data: ${text.replace(/\r\n?|\n/g, '\ndata: ')}\n\n`;
}
