import type { Class } from '../api/decorator.js';
import { HttpError } from '../api/errors.js';
import type { ExceptionResolver, RequestExchange, ResultWriter } from './exchange.js';
import { withCauses } from './failure.js';
import { failWithProblem, write } from './invoke.js';

/** An `@ExceptionHandler` method, for one of its classes. */
export interface ErrorRoute extends ResultWriter {
  readonly type: Class;
  handle(exchange: RequestExchange, error: unknown): unknown;
}

/**
 * `groups` are the controller's handlers and then those of each `@ControllerAdvice`, every group with subclasses first.
 * As in Spring, the first group that matches the error or one of its causes handles it.
 */
export function recovery(...groups: (readonly ErrorRoute[])[]): ExceptionResolver {
  return (exchange, error) => {
    const found = findRoute(groups, error);
    return found && respond(exchange, ...found);
  };
}

function findRoute(groups: readonly (readonly ErrorRoute[])[], error: unknown): [ErrorRoute, unknown] | undefined {
  try {
    const causes = withCauses(error);
    for (const group of groups) {
      for (const cause of causes) {
        const route = group.find(({ type }) => cause instanceof type);
        if (route) return [route, cause];
      }
    }
  } catch {
    // No handler matches an error whose getters throw.
  }
  return undefined;
}

async function respond(exchange: RequestExchange, route: ErrorRoute, error: unknown): Promise<void> {
  try {
    exchange.startOver(route);
    // A 405 needs its `Allow`, and a 401 its `WWW-Authenticate`, whoever writes the body.
    if (error instanceof HttpError) exchange.response.headers(error.headers);
    await write(exchange, await route.handle(exchange, error));
  } catch (fault) {
    failWithProblem(exchange, fault);
  }
}
