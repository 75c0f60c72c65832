import { HttpError } from '../api/errors.js';
import type { HandlerInterceptor } from '../api/interception.js';
import type { Chain, RequestExchange } from './exchange.js';
import { fail, handle, isThenable, write } from './invoke.js';
import { whenOver } from './transport.js';

/** An interceptor on a route. It has `when` only where the build could not decide from the patterns alone. */
export interface MappedInterceptor {
  readonly bean: HandlerInterceptor;
  readonly when?: (exchange: RequestExchange) => boolean;
}

export function chain(interceptors: readonly MappedInterceptor[]): Chain {
  return (exchange) => void run(interceptors, exchange);
}

/** Awaits only promises, so that synchronous interceptors do not delay the response. */
async function run(interceptors: readonly MappedInterceptor[], exchange: RequestExchange): Promise<void> {
  const entered: HandlerInterceptor[] = [];
  let failure: unknown;
  const finish = exchange.mount.running.add(exchange.request);
  try {
    let proceeds = true;
    for (const { bean, when } of interceptors) {
      if (when && !when(exchange)) continue;
      const decision = bean.preHandle ? preHandle(bean, exchange) : true;
      proceeds = (isThenable(decision) ? await decision : decision) === true;
      if (!proceeds) break;
      entered.push(bean);
    }
    if (proceeds) {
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
    // As in Spring, an error that an exception handler handles is not passed to `afterCompletion`.
    const recovering = fail(exchange, error);
    if (recovering) await recovering;
    else failure = error;
  }
  if (entered.some((bean) => bean.afterCompletion !== undefined)) await complete(entered, exchange, failure);
  finish();
}

const preHandle = (bean: HandlerInterceptor, exchange: RequestExchange): unknown =>
  exchange.preview ? exchange.preview.showTo(bean, () => bean.preHandle?.(exchange)) : bean.preHandle?.(exchange);

function stop(exchange: RequestExchange): Promise<void> | undefined {
  if (exchange.hasResponded) return undefined;
  const status = exchange.hasStatus ? exchange.response.statusCode : 403;
  if (status >= 400) return fail(exchange, new HttpError(status));
  return void exchange.response.send();
}

/**
 * Runs `afterCompletion` once the response is written or the client has left. It awaits that, to keep the request's
 * async context.
 */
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
      exchange.mount.logFault(exchange.request, fault, `afterCompletion of ${bean.constructor.name} failed`);
    }
  }
}
