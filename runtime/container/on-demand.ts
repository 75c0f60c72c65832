import { HttpError } from '../api/errors.js';
import type { Container } from './container.js';
import { creationErrorOf } from './failure.js';

/** Runs `make`, and adds the bean's name to any error. An `HttpError` is meant for the client, and is not wrapped. */
export function createBean<T>(name: string, make: () => T): T {
  const fail = (cause: unknown): never => {
    throw cause instanceof HttpError ? cause : creationErrorOf(name, cause);
  };
  try {
    const made = make();
    return made instanceof Promise ? (made.catch(fail) as T) : made;
  } catch (cause) {
    return fail(cause);
  }
}

// These functions return the getters through which generated code obtains on-demand beans.

export function prototype<T>(name: string, make: () => T): () => T {
  return () => createBean(name, make);
}

export function lazy<T>(container: Container, name: string, make: () => T): () => T {
  const made = new Map<unknown, unknown>();
  return () => {
    if (container.disposals.isOver && made.size === 0)
      throw new Error(`The lazy bean '${name}' cannot be created: its application is closed.`);
    return once(made, name, make);
  };
}

const IN_CREATION = Symbol('in creation');

/**
 * Creates a bean once, and caches it in `made` under its factory. A failure is not cached, so the next use tries again.
 */
export function once<T>(made: Map<unknown, unknown>, name: string, make: () => T): T {
  const known = made.get(make);
  if (known === IN_CREATION) {
    throw new Error(
      `[prewire/dependency-cycle] Bean '${name}' is requested while it is being created. Call Provider.get() later, outside constructors.`,
    );
  }
  if (known !== undefined) return known as T;
  made.set(make, IN_CREATION);
  try {
    const bean = createBean(name, make);
    made.set(make, bean);
    if (bean instanceof Promise) bean.catch(() => made.delete(make));
    return bean;
  } catch (error) {
    made.delete(make);
    throw error;
  }
}
