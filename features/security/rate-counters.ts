// The plugin is registered on a Fastify instance of its own, which never listens. The application's server has started
// by the time of a request, and may have the user's own registration, whose options must not apply here.
import type { FastifyRequest } from 'fastify';

/** The state of one caller's window. */
export interface Usage {
  readonly isExceeded: boolean;
  readonly secondsLeft: number;
}

/** Counts a request for `caller`, or else for its address. Without `increment`, it tells whether one more would be too many. */
export type Counter = (request: FastifyRequest, caller: string | undefined, increment: boolean) => Promise<Usage>;

/** `name` tells the counters in one Redis apart. `window` is in milliseconds. */
export type CounterFactory = (name: string, max: number, window: number) => Counter;

/** In memory, each counter keeps this many callers, and forgets those that it has not seen for longest. */
const MOST_CALLERS = 100_000;

/** Without `store`, the counts are in memory. */
export async function loadCounters(store?: { redis: unknown; nameSpace: string }): Promise<CounterFactory> {
  // With a `catch`, a bundler accepts that the package is missing from an application that has no rate limit.
  const { default: plugin } = await import('@fastify/rate-limit').catch((cause: unknown) => {
    throw new Error("@RateLimit cannot load its package. Run 'npm install @fastify/rate-limit'.", { cause });
  });
  const { default: createServer } = await import('fastify');
  const host = createServer();
  await host.register(plugin, { global: false, ...store });
  const { normalizeIP } = plugin as unknown as { normalizeIP: (address: string) => string };

  return (name, max, timeWindow) => {
    const keys = new WeakMap<FastifyRequest, string>();
    const keyGenerator = (request: FastifyRequest): string => keys.get(request) as string;
    const options = { max, timeWindow, keyGenerator, cache: MOST_CALLERS };
    const limiter = host.createRateLimit(options);
    return async (request, caller, increment) => {
      // A closed connection or a Unix socket has no address.
      const address = (request.ip as string | undefined) ?? '';
      keys.set(request, `${name}:${caller ?? normalizeIP(address)}`);
      const result = await limiter(request, { increment });
      return result.isAllowed
        ? { isExceeded: false, secondsLeft: 0 }
        : { isExceeded: result.isExceeded, secondsLeft: result.ttlInSeconds };
    };
  };
}
