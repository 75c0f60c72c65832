import { HttpError } from '../api/errors.js';
import type { HandlerInterceptor } from '../api/interception.js';
import { matchPattern, parsePattern, type Pattern, type SplitPath } from '../mapping/pattern.js';
import { readingsOf } from '../mapping/readings.js';
import type { Chain, RequestExchange } from './exchange.js';
import { fail, handle, isThenable, write } from './invoke.js';
import { whenOver } from './transport.js';

/** An interceptor on a route. It has `when` only where the build could not decide from the patterns alone. */
export interface Link {
  readonly bean: HandlerInterceptor;
  readonly when?: (exchange: RequestExchange) => boolean;
}

export function covering(include: readonly string[], exclude: readonly string[] = []): NonNullable<Link['when']> {
  const [includes, excludes] = [include.map(parsePattern), exclude.map(parsePattern)];
  const matches = (patterns: readonly Pattern[], path: SplitPath): boolean =>
    patterns.some((pattern) => matchPattern(pattern, path));
  return ({ requestPath, match }) =>
    readingsOf(requestPath, match?.variants[0]).some((path) => matches(includes, path) && !matches(excludes, path));
}

export function chain(links: readonly Link[]): Chain {
  return (exchange) => void run(links, exchange);
}

/** Awaits only what is a promise, so that synchronous interceptors do not put off the answer. */
async function run(links: readonly Link[], exchange: RequestExchange): Promise<void> {
  const entered: HandlerInterceptor[] = [];
  const { running } = exchange.site;
  let failure: unknown;
  running.add(exchange.request);
  try {
    let goesOn = true;
    for (const { bean, when } of links) {
      if (when && !when(exchange)) continue;
      const verdict = bean.preHandle ? preHandle(bean, exchange) : true;
      goesOn = (isThenable(verdict) ? await verdict : verdict) === true;
      if (!goesOn) break;
      entered.push(bean);
    }
    if (goesOn) {
      const returned = handle(exchange);
      const result = isThenable(returned) ? await returned : returned;
      exchange.hold(result);
      for (let index = entered.length - 1; index >= 0; index--) {
        const work = entered[index]?.postHandle?.(exchange, result);
        if (isThenable(work)) await work;
      }
      const writing = write(exchange, result);
      if (isThenable(writing)) await writing;
    } else {
      const recovering = stop(exchange);
      if (recovering) await recovering;
    }
  } catch (error) {
    // As in Spring, an error that an exception handler takes is no failure of the request.
    const recovering = fail(exchange, error);
    if (recovering) await recovering;
    else failure = error;
  }
  if (entered.some((bean) => bean.afterCompletion !== undefined)) await complete(entered, exchange, failure);
  running.delete(exchange.request);
}

const preHandle = (bean: HandlerInterceptor, exchange: RequestExchange): unknown =>
  exchange.preview ? exchange.preview.showTo(bean, () => bean.preHandle?.(exchange)) : bean.preHandle?.(exchange);

function stop(exchange: RequestExchange): Promise<void> | undefined {
  if (exchange.isAnswered) return undefined;
  const status = exchange.hasStatus ? exchange.response.statusCode : 403;
  if (status >= 400) return fail(exchange, new HttpError(status));
  return void exchange.response.send();
}

/** Runs `afterCompletion` once the answer is written or the client has left. Awaiting that keeps the request's async context. */
async function complete(
  entered: readonly HandlerInterceptor[],
  exchange: RequestExchange,
  error: unknown,
): Promise<void> {
  const { raw } = exchange.response;
  if (!raw.writableEnded) await new Promise<void>((resolve) => whenOver(raw, resolve));
  for (const bean of entered.toReversed()) {
    try {
      const work = bean.afterCompletion?.(exchange, error ?? exchange.sendError);
      if (isThenable(work)) await work;
    } catch (fault) {
      exchange.site.logFault(exchange.request, fault, `afterCompletion of ${bean.constructor.name} failed`);
    }
  }
}
