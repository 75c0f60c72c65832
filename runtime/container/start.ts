import type { FastifyInstance } from 'fastify';
import type { Application, ApplicationOptions, ListenOptions, ShutdownOptions } from '../api/application.js';
import type { Class } from '../api/decorator.js';
import type { UrlVariables } from '../api/exchange.js';
import type { RouteTable } from '../web/route-table.js';
import { SERVER, type Server } from '../web/server.js';
import { Container } from './container.js';
import { waitWithoutDeadlock, type Disposal, type Log } from './disposals.js';
import { creationErrorOf } from './failure.js';
import { checkShutdown, closeOnSignals, DEFAULT_TIMEOUT } from './signals.js';
import { watchStart } from './start-watch.js';

/** The generated function that creates every bean and returns the route table. */
export type Wire = (container: Container) => RouteTable | Promise<RouteTable>;

/** The share of `shutdown.timeout` that requests in flight get. The rest is for destroying the beans. */
const REQUESTS_SHARE = 0.8;

/** Creates an application's beans. If that fails, those already initialized are destroyed. */
export async function start(
  wire: Wire,
  createServer: (options: ApplicationOptions) => Server,
  options: ApplicationOptions = {},
): Promise<Application> {
  if (options.shutdown) checkShutdown(options.shutdown);
  const application = new RunningApplication(createServer(options), options);
  const container = RunningApplication.containerOf(application);
  try {
    application[SERVER].serve(await watchStart(wire(container), container));
    if (container.lifecycle) await watchStart(RunningApplication.startLifecycle(application), container);
    return application;
  } catch (cause) {
    const bean = container.firstUnready();
    await application.close();
    throw bean ? creationErrorOf(bean, cause) : cause;
  }
}

class RunningApplication implements Application {
  readonly [SERVER]: Server;
  readonly #container: Container;
  readonly #parent: RunningApplication | undefined;
  readonly #children = new Set<RunningApplication>();
  #shutdown: ShutdownOptions | false;
  #starting: Promise<void> | undefined;
  #stopping: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  #hasFailedChild = false;
  #releaseSignals: (() => void) | undefined;

  constructor(server: Server, options: ApplicationOptions) {
    const { parent } = options;
    if (parent && !(#container in parent))
      throw new TypeError("[prewire/start-failed] 'parent' must be the awaited result of createApplication.");
    if (parent && parent.#container.isClosing)
      throw new Error('[prewire/start-failed] The parent application is closed.');
    if (parent) parent.#children.add(this);
    const log: Log = (error, message) => server.logFault(error, message);
    this[SERVER] = server;
    this.#parent = parent;
    this.#shutdown = options.shutdown ?? {};
    this.#container = new Container(this, options, parent && parent.#container, log);
  }

  /** Static, so that it is not a member of the object that users get. */
  static containerOf(application: RunningApplication): Container {
    return application.#container;
  }

  /** An application with `Lifecycle` beans has work of its own, so signals close it even if it never listens. */
  static async startLifecycle(application: RunningApplication): Promise<void> {
    application.#handleSignals();
    await (application.#starting = application.#container.lifecycle?.start());
  }

  get<T>(typeOrName: Class<T> | string): T {
    const definition = this.#container.find(typeOrName);
    if (definition.onDemand !== 'async') return definition.get() as T;
    if (definition.made) return definition.made() as T;
    throw new Error(
      `[prewire/async-bean] Bean '${definition.name}' is created on demand, and its creation is async. Use 'await app.getAsync(…)'.`,
    );
  }

  async getAsync<T>(typeOrName: Class<T> | string): Promise<T> {
    return (await this.#container.find(typeOrName).get()) as T;
  }

  get fastify(): FastifyInstance {
    return this[SERVER].fastify;
  }

  async listen({ shutdown, ...where }: ListenOptions = {}): Promise<string> {
    if (this.#closing) throw new Error('[prewire/start-failed] The application is closed. Create a new one to listen.');
    if (shutdown) {
      checkShutdown(shutdown);
      this.#shutdown = { ...this.#shutdown, ...shutdown };
    }
    const url = await this.fastify.listen(where);
    this.#handleSignals();
    return url;
  }

  urlFor(name: string, variables?: UrlVariables): string {
    const { dispatcher } = this[SERVER];
    return (dispatcher.contextPath?.prefix ?? '') + dispatcher.urlFor(name, variables);
  }

  close(): Promise<void> {
    return waitWithoutDeadlock(this.#closeOnce(), this.#inProgress, this.#timeout);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  get #timeout(): number {
    const { timeout = DEFAULT_TIMEOUT } = this.#shutdown || {};
    return timeout;
  }

  /** The destroy callbacks that have begun, and that closing waits for. */
  get #inProgress(): Disposal[] {
    const { disposals, requests, lifecycle } = this.#container;
    const ofChildren = [...this.#children].flatMap((child) => child.#inProgress);
    return [
      lifecycle?.stops.inProgress ?? [],
      disposals.inProgress ?? [],
      requests?.inProgress ?? [],
      ofChildren,
    ].flat();
  }

  get #hasFailed(): boolean {
    const { disposals, lifecycle } = this.#container;
    return disposals.hasFailed || lifecycle?.stops.hasFailed === true || this.#hasFailedChild;
  }

  #handleSignals(): void {
    const shutdown = this.#shutdown;
    if (!shutdown || this.#container.isClosing) return;
    // `listen` may have changed the options since the `Lifecycle` beans were started.
    this.#releaseSignals?.();
    const { delay = 0 } = shutdown;
    const close = async (): Promise<boolean> => {
      // Readiness fails from now on, although requests are served during the delay.
      this.#container.isClosing = true;
      if (delay > 0) await new Promise((resolve) => setTimeout(resolve, delay));
      this.#container.shutdown?.abort();
      await this.#starting?.catch(() => undefined);
      await this.#closeOnce();
      return !this.#hasFailed;
    };
    this.#releaseSignals = closeOnSignals(shutdown, close, () => {
      const [stuck] = this.#inProgress;
      const where = stuck ? `, at bean '${stuck.name}'` : '';
      const message = `Closing took too long${where}. Raise 'shutdown.timeout' if that is expected`;
      this.#container.log(undefined, `[prewire/shutdown-timeout] ${message}`);
    });
  }

  #closeOnce(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  /** Stops the `Lifecycle` beans, those of the children first. */
  #stopOnce(): Promise<void> {
    this.#container.shutdown?.abort();
    const ofChildren = [...this.#children].map((child) => child.#stopOnce());
    return (this.#stopping ??= Promise.all(ofChildren).then(() => this.#container.lifecycle?.stops.run()));
  }

  async #close(): Promise<void> {
    const container = this.#container;
    const children = [...this.#children];
    container.isClosing = true;
    const draining = this[SERVER].close(REQUESTS_SHARE * this.#timeout).catch((error) =>
      container.log(error, 'The server could not be closed'),
    );
    await Promise.all([draining, this.#stopOnce(), ...children.map((child) => child.#closeOnce())]);
    this.#hasFailedChild = children.some((child) => child.#hasFailed);
    await container.requests?.close();
    await container.disposals.run();
    if (this.#parent) this.#parent.#children.delete(this);
    this.#releaseSignals?.();
  }
}
