import type { FastifyInstance } from 'fastify';
import type { Dispatcher } from './dispatcher.js';
import type { RouteTable } from './route-table.js';

/** What an application needs from the Fastify adapter. */
export interface Server {
  readonly dispatcher: Dispatcher;
  /** Created on first use, as an application that is mounted elsewhere needs none. */
  readonly fastify: FastifyInstance;
  /** Installs the routes, once the beans are created. */
  serve(table: RouteTable): void;
  logFault(error: unknown, message: string): void;
  /** Waits for the requests in flight. Those that are still busy after `grace` milliseconds are cut off. */
  close(grace: number): Promise<void>;
}

/** Where an application keeps its server, for the Fastify plugin to find. */
export const SERVER: unique symbol = Symbol.for('prewire.server');
