import { AsyncLocalStorage } from 'node:async_hooks';
import type { Exchange } from '../api/exchange.js';
import type { HandlerInterceptor } from '../api/interception.js';
import { chain, type MappedInterceptor } from '../web/interceptors.js';
import type { Chain, ExceptionResolver } from '../web/exchange.js';
import { whenOver } from '../web/transport.js';
import type { Container } from './container.js';
import { Disposals, type Disposal, type Log } from './disposals.js';
import { once } from './on-demand.js';

/** The beans of one request. */
interface RequestStore {
  readonly exchange: Exchange;
  readonly made: Map<unknown, unknown>;
  disposals: Disposals | undefined;
  isOver: boolean;
  ending: Promise<void> | undefined;
}

const storeFor = (exchange: Exchange): RequestStore => ({
  exchange,
  made: new Map(),
  disposals: undefined,
  isOver: false,
  ending: undefined,
});

/** A child's routes may use its parent's request beans, so parent and children share one scope. */
export function requestScopeOf(container: Container): RequestScope {
  if (container.parent) return requestScopeOf(container.parent);
  if (container.requests instanceof RequestScope) return container.requests;
  return (container.requests = new RequestScope(container.log));
}

/** Only an application with request beans or a `Logger` loads this: on Node 20, AsyncLocalStorage slows every promise. */
class RequestScope {
  readonly #storage = new AsyncLocalStorage<RequestStore>();
  /** The requests whose beans are still to be destroyed. */
  readonly #open = new Set<RequestStore>();

  constructor(private readonly log: Log) {}

  /** Runs a route's interceptors and handler in a scope, which ends after the last `afterCompletion`. */
  chain(interceptors: readonly MappedInterceptor[]): Chain {
    const closer: HandlerInterceptor = {
      afterCompletion: () => {
        const store = this.#storage.getStore();
        return store && this.#end(store);
      },
    };
    const run = chain([{ bean: closer }, ...interceptors]);
    return (exchange) => this.#storage.run(storeFor(exchange), run, exchange);
  }

  /** Opens a scope for exception handlers when the request matched no route. */
  recovering(recover: ExceptionResolver): ExceptionResolver {
    return (exchange, error) => {
      if (this.#storage.getStore()?.exchange === exchange) return recover(exchange, error);
      const store = storeFor(exchange);
      return this.#storage.run(store, recover, exchange, error)?.then(async () => {
        await new Promise<void>((resolve) => whenOver(exchange.response.raw, resolve));
        await this.#end(store);
      });
    };
  }

  /** What a request bean gets for an `Exchange` parameter. */
  get exchange(): Exchange {
    return this.#current('The Exchange').exchange;
  }

  /** Whether request beans can be obtained now. */
  get isActive(): boolean {
    return this.#storage.getStore()?.isOver === false;
  }

  /** The request whose async context this is, even if that request has ended. */
  get origin(): Exchange | undefined {
    return this.#storage.getStore()?.exchange;
  }

  /** Returns a getter for the current request's instance of a bean. */
  scoped<T>(name: string, make: () => T): () => T {
    const subject = `The request bean '${name}'`;
    return () => once(this.#current(subject).made, name, make);
  }

  /** Registers the destroy callbacks of a bean of the current request. */
  started(name: string, ...destroy: (() => unknown)[]): void {
    const store = this.#storage.getStore();
    if (store && !store.isOver) {
      store.disposals ??= new Disposals(this.log);
      store.disposals.add(name, ...destroy);
      this.#open.add(store);
    } else {
      // The request, or the whole application, ended while the bean was being made.
      const late = new Disposals(this.log);
      late.add(name, ...destroy);
      void late.run();
    }
  }

  /** The destroy callbacks of request beans that have begun and not ended. */
  get inProgress(): Disposal[] {
    return [...this.#open].flatMap(({ disposals }) => disposals?.inProgress ?? []);
  }

  /**
   * Destroys the beans of unfinished requests. This must come before the singletons that they depend on are destroyed.
   */
  async close(): Promise<void> {
    await Promise.all([...this.#open].map(async (store) => this.#end(store)));
    this.#storage.disable();
  }

  #end(store: RequestStore): Promise<void> | undefined {
    store.isOver = true;
    return (store.ending ??= store.disposals?.run().then(() => void this.#open.delete(store)));
  }

  #current(subject: string): RequestStore {
    const store = this.#storage.getStore();
    if (store && !store.isOver) return store;
    const when = store ? 'after its request has ended' : 'outside a request';
    throw new Error(
      `[prewire/no-request] ${subject} is asked for ${when}. Call get() from a handler or an interceptor, and keep only plain data for later.`,
    );
  }
}
