import { Component, type AnnotatedMethod, type AnnotationOf, type Logger } from 'prewire';
import type { TransactionManager } from '../transactions/index.js';
import type { EventListener, TransactionalEventListener, TransactionPhase } from './annotations.js';

export type Listener = AnnotatedMethod<AnnotationOf>;

/** A listener for a phase after the end of a transaction. */
export type LateListener = AnnotatedMethod<typeof TransactionalEventListener>;

/** The listeners of one class of event, each list in `@Order`. */
export interface EventListeners {
  readonly plain: readonly Listener[];
  readonly beforeCommit: readonly Listener[];
  readonly late: readonly LateListener[];
}

export const phaseOf = ({ value }: LateListener): TransactionPhase => value.phase ?? 'AFTER_COMMIT';

export const nameOf = ({ beanName, methodName }: Listener): string => `${beanName}.${methodName}`;

/** Matches events to the listeners that the build has found, once for each class. */
@Component('prewireEventListeners')
export class ListenerRegistry {
  readonly #byPrototype = new WeakMap<object, EventListeners>();

  constructor(
    private readonly plain: AnnotatedMethod<typeof EventListener>[],
    private readonly transactional: AnnotatedMethod<typeof TransactionalEventListener>[],
    logger: Logger,
    managers: TransactionManager[] = [],
  ) {
    // It is no error, because another profile may have a manager.
    if (managers.length === 0)
      for (const listener of transactional.filter((one) => phaseOf(one) === 'AFTER_ROLLBACK'))
        logger.warn('Listener %s waits for a rollback, but no TransactionManager is active', nameOf(listener));
  }

  listenersOf(event: object): EventListeners {
    const prototype = prototypeOf(event);
    let listeners = this.#byPrototype.get(prototype);
    if (!listeners) this.#byPrototype.set(prototype, (listeners = this.#match(event)));
    return listeners;
  }

  #match(event: object): EventListeners {
    const accepts = ({ parameters }: Listener): boolean =>
      parameters?.[0]?.classes?.some((type) => event instanceof type) ?? false;
    const transactional = this.transactional.filter(accepts);
    return {
      plain: this.plain.filter(accepts),
      beforeCommit: transactional.filter((listener) => phaseOf(listener) === 'BEFORE_COMMIT'),
      late: transactional.filter((listener) => phaseOf(listener) !== 'BEFORE_COMMIT'),
    };
  }
}

/** The type checker takes an object literal for an instance of a class with the same fields, but no listener would get it. */
function prototypeOf(event: unknown): object {
  if (event instanceof Promise) throw new TypeError('A promise is not an event. Await it, and publish its result.');
  if (Array.isArray(event) && event.constructor === Array)
    throw new TypeError('An array is not an event. Publish each of its items.');
  const prototype = typeof event === 'object' && event && (Object.getPrototypeOf(event) as object | null);
  if (prototype && prototype !== Object.prototype) return prototype;
  throw new TypeError(
    "An event must be an instance of a class, by which its listeners are found. Create it with 'new'.",
  );
}
