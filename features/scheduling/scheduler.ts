import {
  Component,
  type AnnotatedMethod,
  type Environment,
  type Lifecycle,
  type Logger,
  type ShutdownSignal,
  type Value,
} from 'prewire';
import { Scheduled } from './scheduled.js';
import { triggerOf, type Trigger } from './triggers.js';

type ScheduledMethod = AnnotatedMethod<typeof Scheduled>;

const nameOf = ({ beanName, methodName }: ScheduledMethod): string => `${beanName}.${methodName}`;

/** Runs the `@Scheduled` methods. Its name leaves `scheduler` free for the application's own beans. */
@Component('prewireScheduler')
export class Scheduler implements Lifecycle {
  #loops: Promise<void>[] = [];

  constructor(
    private readonly methods: AnnotatedMethod<typeof Scheduled>[],
    private readonly environment: Environment,
    private readonly logger: Logger,
    private readonly signal: ShutdownSignal,
    private readonly isEnabled: Value<boolean, 'scheduling.enabled'> = true,
  ) {}

  start(): void {
    // All are checked before any begins, and also when they are off, so that a test finds a bad one.
    const schedules = this.methods.map((method) => ({ method, trigger: this.#triggerOf(method) }));
    if (this.isEnabled)
      this.#loops = schedules.flatMap(({ method, trigger }) => (trigger ? this.#loop(method, trigger) : []));
  }

  async stop(): Promise<void> {
    await Promise.all(this.#loops);
  }

  #triggerOf(method: ScheduledMethod): Trigger | undefined {
    try {
      return triggerOf(method.value, this.environment);
    } catch (cause) {
      throw new Error(`@Scheduled on ${nameOf(method)}: ${(cause as Error).message}`, { cause });
    }
  }

  async #loop(method: ScheduledMethod, trigger: Trigger): Promise<void> {
    const { signal } = this;
    const ticks = trigger(signal);
    for (await ticks.next(); !signal.aborted; await ticks.next()) {
      try {
        await method.invoke(signal);
      } catch (error) {
        if (!isAbortOf(signal, error)) this.logger.error({ err: error }, 'Scheduled method %s failed', nameOf(method));
      }
    }
  }
}

/** Node's own functions throw an `AbortError` whose cause is the signal's reason. */
const isAbortOf = (signal: AbortSignal, error: unknown): boolean =>
  signal.aborted && (error === signal.reason || (error instanceof Error && error.cause === signal.reason));
