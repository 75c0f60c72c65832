import type { FastifyRequest } from 'fastify';
import type { UrlVariables } from '../api/exchange.js';
import type { Container } from '../container/container.js';
import type { matrixOf } from '../mapping/matrix.js';
import type { Running } from './running.js';

/** What an exchange needs from its application, at the place where that is mounted. */
export interface MountContext {
  /** Set if the build option `matrixVariables` is on. */
  readonly matrixOf?: typeof matrixOf | undefined;
  readonly prefix: string;
  readonly container: Pick<Container, 'definitionOf'>;
  readonly bodyLimit: number | undefined;
  /** While it is `closing` requests are still served. Once it is `closed` its beans are being destroyed. */
  state: 'open' | 'closing' | 'closed';
  /** The requests for which users' code is still running, whether or not their clients are still connected. */
  readonly running: Running;
  /** Each function ends an open-ended response when the server closes. */
  readonly openStreams: Set<() => void>;
  urlFor(name: string, variables?: UrlVariables): string;
  logFault(request: FastifyRequest, error: unknown, message: string): void;
}

export function beginClosing(mount: MountContext): void {
  if (mount.state !== 'open') return;
  mount.state = 'closing';
  for (const end of mount.openStreams) end();
}
