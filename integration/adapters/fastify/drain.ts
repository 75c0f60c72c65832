import { describeRequest } from '../../../runtime/web/problem.js';
import { beginClosing, type MountContext } from '../../../runtime/web/mount-context.js';
import type { Connections } from './connections.js';

/** Milliseconds between checks for requests in flight. */
const POLL_INTERVAL = 10;

/** Milliseconds that a connection has to send its first request, once no other request is in flight. */
const FIRST_REQUEST_GRACE = 250;

/** A graceful shutdown in progress. */
export interface Drain {
  /** Settles when no request is in flight, or the time is up. */
  handlersDone(): Promise<void>;
  /** Also waits for the connections to close. After that, no handler starts. */
  finish(): Promise<void>;
}

/** Closes each connection as it becomes idle. After `grace` milliseconds, it aborts and logs the remaining requests. */
export function drain(
  mounts: readonly MountContext[],
  connections: Connections | undefined,
  grace: number,
  log: (message: string) => void,
): Drain {
  const inFlight = (): Set<Parameters<typeof describeRequest>[0]> =>
    new Set([
      ...mounts.flatMap(({ running }) => running.list().map(({ raw }) => raw)),
      ...(connections?.requests ?? []),
    ]);
  let isTimeUp = false;
  let idleTime = 0;

  const poll = setInterval(() => {
    if (!connections || connections.isListening) return;
    connections.closeIdle();
    idleTime = connections.requests.length > 0 ? 0 : idleTime + POLL_INTERVAL;
    if (idleTime >= FIRST_REQUEST_GRACE) connections.destroyAll();
  }, POLL_INTERVAL);
  const deadline = setTimeout(() => {
    isTimeUp = true;
    for (const request of inFlight()) {
      const fault = `${describeRequest(request)} is cut off, ${Math.round(grace)} ms after closing began`;
      log(`[prewire/shutdown-timeout] ${fault}. Raise 'shutdown.timeout' if such a request is expected`);
    }
    connections?.destroyAll();
  }, grace);

  async function until(isDone: () => boolean): Promise<void> {
    while (!isTimeUp && !isDone()) await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL));
  }

  mounts.forEach(beginClosing);
  return {
    handlersDone: () => until(() => inFlight().size === 0),
    async finish() {
      await until(() => inFlight().size === 0 && !connections?.count);
      for (const mount of mounts) mount.state = 'closed';
      clearInterval(poll);
      clearTimeout(deadline);
    },
  };
}
