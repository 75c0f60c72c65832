import { AsyncResource } from 'node:async_hooks';
import type pg from 'pg';

/** A cursor, a stream or a `pg.Query`. */
export interface Submittable extends pg.Submittable {
  readonly text?: string;
  callback?: ((error: unknown, result?: unknown) => void) | undefined;
  handleError(error: unknown, connection: unknown): void;
}

/** What a client calls on a submittable, as the server's messages arrive. */
const HANDLERS = [
  'handleRowDescription',
  'handleDataRow',
  'handlePortalSuspended',
  'handleEmptyQuery',
  'handleCommandComplete',
  'handleCopyInResponse',
  'handleCopyData',
  'handleError',
  'handleReadyForQuery',
];

/** Keeps a submittable's events in the caller's transaction. In the socket's context, their queries would run on their own. */
export class Submission {
  #end: ((failure?: { readonly error: unknown }) => void) | undefined;

  constructor(readonly submittable: Submittable) {
    const caller = new AsyncResource('PrewireSubmission');
    const handlers = submittable as unknown as Record<string, ((...args: unknown[]) => unknown) | undefined>;
    for (const name of HANDLERS) {
      const handler = handlers[name];
      if (!handler) continue;
      handlers[name] = (...args) => {
        if (name === 'handleError') this.#end?.({ error: args[0] });
        else if (name === 'handleReadyForQuery') this.#end?.();
        return caller.runInAsyncScope(handler, submittable, ...args);
      };
    }
  }

  /** Resolves once the connection is free again, to the failure if there was one. */
  run(client: pg.PoolClient): Promise<{ readonly error: unknown } | undefined> {
    return new Promise((resolve) => {
      this.#end = resolve;
      client.query(this.submittable);
    });
  }
}
