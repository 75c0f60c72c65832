import type { HealthIndicator } from '../../../runtime/api/operations.js';
import type { Container } from '../../../runtime/container/container.js';
import type { AddNativeRoute, RoutePlugin } from '../../../runtime/web/route-table.js';
import { checkPath } from './check-path.js';

type Named<T> = readonly (readonly [name: string, value: T])[];
type Check = () => Promise<'UP' | 'DOWN'>;

/** Adds the endpoints of the `health` option. They answer 200 or 503, and never say why a check has failed. */
export function serveHealth(container: Container, indicators: Named<HealthIndicator>): RoutePlugin {
  const { health } = container.options;
  if (!health) return () => undefined;
  const { live = '/health/live', ready = '/health/ready', timeout = 1000 } = health === true ? {} : health;
  checkPath('health.live', live);
  checkPath('health.ready', ready);
  if (live === ready)
    throw new TypeError(`Liveness and readiness are both at '${live}'. Change health.live or health.ready.`);
  if (!(timeout > 0 && timeout < 2 ** 31))
    throw new TypeError('health.timeout must be a number of milliseconds above 0.');

  const checksOf = (method: 'isLive' | 'isReady'): Named<Check> =>
    indicators
      .filter(([, bean]) => bean[method] !== undefined)
      .map(([name, bean]) => [name, checker(name, () => bean[method]?.(), timeout, container)]);

  return ({ scope, addNativeRoute }) => {
    let isServerClosing = false;
    scope.addHook('preClose', (done) => {
      isServerClosing = true;
      done();
    });
    const isStopping = (): boolean => container.isClosing || isServerClosing;
    addProbe(addNativeRoute, live, checksOf('isLive'), () => false);
    addProbe(addNativeRoute, ready, checksOf('isReady'), isStopping);
  };
}

/** While `isUnavailable` is true, the probe answers 503 and runs no check. */
function addProbe(
  addNativeRoute: AddNativeRoute,
  path: string,
  checks: Named<Check>,
  isUnavailable: () => boolean,
): void {
  // An orchestrator probes every few seconds, which would flood the log.
  addNativeRoute(path, { logLevel: 'warn' }, async (_request, reply) => {
    const results = isUnavailable()
      ? []
      : await Promise.all(checks.map(async ([name, check]) => [name, await check()] as const));
    const isUp = !isUnavailable() && results.every(([, status]) => status === 'UP');
    reply.code(isUp ? 200 : 503).header('cache-control', 'no-store');
    return { status: isUp ? 'UP' : 'DOWN', checks: Object.fromEntries(results) };
  });
}

/** After this many timeouts, a run is abandoned. Otherwise a promise that never settles would fail every later probe. */
const TIMEOUTS_UNTIL_RETRY = 10;

interface PendingCheck {
  readonly result: Promise<unknown>;
  sharedUntil: number;
}

/** Probes share a run that is still pending, so that calls of a hanging check do not pile up. */
function checker(name: string, check: () => unknown, timeout: number, { log }: Container): Check {
  let run: PendingCheck | undefined;
  function start(): PendingCheck {
    const result: Promise<unknown> = Promise.resolve()
      .then(check)
      .finally(() => (started.sharedUntil = 0));
    const started = { result, sharedUntil: performance.now() + TIMEOUTS_UNTIL_RETRY * timeout };
    return started;
  }

  return async () => {
    let timer: NodeJS.Timeout | undefined;
    if (!run || performance.now() >= run.sharedUntil) run = start();
    const timedOut = new Promise(
      (_, reject) => (timer = setTimeout(() => reject(new Error(`It took longer than ${timeout} ms.`)), timeout)),
    );
    try {
      return (await Promise.race([run.result, timedOut])) === true ? 'UP' : 'DOWN';
    } catch (error) {
      log(error, `The health check of '${name}' failed`);
      return 'DOWN';
    } finally {
      clearTimeout(timer);
    }
  };
}
