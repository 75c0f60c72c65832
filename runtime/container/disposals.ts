export type Log = (error: unknown, message: string) => void;

/** One call that destroys a bean. */
export interface Disposal {
  readonly name: string;
  readonly destroy: () => unknown;
  /** It is `running` until `destroy` returns, and then `awaited` until what that returned has settled. */
  state: 'due' | 'running' | 'awaited' | 'over';
}

/** Destroy callbacks, which run in the reverse order of bean creation. */
export class Disposals {
  /** Some step has thrown. */
  hasFailed = false;
  isOver = false;
  inProgress: Disposal | undefined;
  readonly #steps: Disposal[] = [];

  constructor(
    private readonly log: Log,
    private readonly verb: 'destroyed' | 'stopped' = 'destroyed',
  ) {}

  /** One bean's steps run in the order given. */
  add(name: string, ...steps: (() => unknown)[]): void {
    for (const destroy of steps.toReversed()) this.#steps.push({ name, destroy, state: 'due' });
    // The bean was still being created when the others were destroyed.
    if (this.isOver) void this.run();
  }

  /** As in Spring, a step that fails is logged, and the other steps still run. */
  async run(): Promise<void> {
    for (let step = this.#steps.pop(); step; step = this.#steps.pop()) {
      this.inProgress = step;
      try {
        step.state = 'running';
        const work = step.destroy();
        step.state = 'awaited';
        await work;
      } catch (error) {
        this.hasFailed = true;
        this.log(error, `[prewire/destroy-failed] Bean '${step.name}' could not be ${this.verb}`);
      }
      step.state = 'over';
    }
    this.inProgress = undefined;
    this.isOver = true;
  }
}

/**
 * Waits for `closing`, which itself waits for the steps `inProgress`. If one of those steps is the caller, that is a
 * deadlock. A step in state `running` must be the caller, so this returns at once. After a step's first `await`, only
 * AsyncLocalStorage could identify the caller, and that slows every promise. So the wait instead rejects if the step
 * outlasts `timeout`.
 */
export function waitWithoutDeadlock(
  closing: Promise<void>,
  inProgress: readonly Disposal[],
  timeout: number,
): Promise<void> {
  if (inProgress.some(({ state }) => state === 'running')) return Promise.resolve();
  if (inProgress.length === 0) return closing;
  const waiting = new Promise<void>((resolve, reject) => {
    const timer = setTimeout(() => {
      const stuck = inProgress.find(({ state }) => state !== 'over');
      if (!stuck) return;
      const fault = `Bean '${stuck.name}' is still being destroyed after ${timeout} ms.`;
      const fix =
        "If its @PreDestroy awaits app.close(), it waits for itself: remove that call. Otherwise raise 'shutdown.timeout'.";
      reject(new Error(`[prewire/destroy-failed] ${fault} ${fix}`));
    }, timeout);
    void closing.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
  // A caller that does not await cannot deadlock, and must not cause an unhandled rejection.
  waiting.catch(() => undefined);
  return waiting;
}
