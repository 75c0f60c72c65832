import { describeRequest } from '../../../runtime/web/problem.js';
import { beginClosing, type MountContext } from '../../../runtime/web/mount-context.js';
import type { Connections } from './connections.js';

/** Milliseconds between looks at what is still in flight. */
const SWEEP = 10;

/** Milliseconds that a connection with no request gets to send one, once no other is busy. */
const SILENCE = 250;

/** The closing of a server, once it has begun. */
export interface Drain {
  /** Settles when no request is in flight, or the time is up. */
  handlersDone(): Promise<void>;
  /** Waits for the same and for the connections, and from then on lets no handler begin. */
  finish(): Promise<void>;
}

/** Closes each connection as it falls idle. After `grace` milliseconds it cuts off, and logs, whatever is left. */
export function drain(
  sites: readonly MountContext[],
  connections: Connections | undefined,
  grace: number,
  log: (message: string) => void,
): Drain {
  const inFlight = (): Set<Parameters<typeof describeRequest>[0]> =>
    new Set([...sites.flatMap(({ running }) => [...running].map(({ raw }) => raw)), ...(connections?.requests ?? [])]);
  let isTimeUp = false;
  let silence = 0;

  const sweep = setInterval(() => {
    if (!connections || connections.isListening) return;
    connections.closeIdle();
    silence = connections.requests.length > 0 ? 0 : silence + SWEEP;
    if (silence >= SILENCE) connections.destroyAll();
  }, SWEEP);
  const deadline = setTimeout(() => {
    isTimeUp = true;
    for (const request of inFlight()) {
      const fault = `${describeRequest(request)} is cut off, ${Math.round(grace)} ms after closing began`;
      log(`[prewire/shutdown-timeout] ${fault}. Raise 'shutdown.timeout' if such a request is expected`);
    }
    connections?.destroyAll();
  }, grace);

  async function until(isDone: () => boolean): Promise<void> {
    while (!isTimeUp && !isDone()) await new Promise((resolve) => setTimeout(resolve, SWEEP));
  }

  sites.forEach(beginClosing);
  return {
    handlersDone: () => until(() => inFlight().size === 0),
    async finish() {
      await until(() => inFlight().size === 0 && !connections?.count);
      for (const site of sites) site.state = 'closed';
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
