import type { Queue } from 'bullmq';
import { Component, type AnnotatedMethod, type Environment, type Lifecycle, type Logger, type Value } from 'prewire';
import type { Connection } from './connection.js';
import { isSameRule, repeatRuleOf, repeatStrategy, type RepeatRule } from './repeat-rule.js';
import type { ScheduledJob } from './scheduled-job.js';
import type { BullmqSettings } from './settings.js';
import type { Workers } from './workers.js';

/** A schedule may fail at every tick for months. */
const FAILED_TICKS_KEPT = 1000;

/** Replicas that start together all store a new schedule. If its first tick had begun, the last would add it again. */
const FIRST_TICK_MARGIN = 1000;

const SCHEDULER_ID = 'tick';

type ScheduledMethod = AnnotatedMethod<typeof ScheduledJob>;

const nameOf = ({ beanName, methodName }: ScheduledMethod): string => `${beanName}.${methodName}`;

/**
 * Runs the `@ScheduledJob` methods. Each has a queue of its own, so that its ticks can be limited to one at a time, and go
 * only to replicas that have the method.
 */
@Component('prewireJobScheduler')
export class JobScheduler implements Lifecycle {
  constructor(
    private readonly methods: AnnotatedMethod<typeof ScheduledJob>[],
    private readonly connection: Connection,
    private readonly workers: Workers,
    private readonly settings: BullmqSettings,
    private readonly environment: Environment,
    private readonly logger: Logger,
    private readonly isEnabled: Value<boolean, 'scheduling.enabled'> = true,
  ) {}

  async start(): Promise<void> {
    // All are checked before any begins, and also when they are off, so that a test finds a bad one.
    const schedules = this.methods.map((method) => ({ method, rule: this.#ruleOf(method) }));
    if (!this.isEnabled || !this.settings.consume) return;
    for (const { method, rule } of schedules) if (rule) await this.#begin(method, rule);
  }

  #ruleOf(method: ScheduledMethod): RepeatRule | undefined {
    try {
      return repeatRuleOf(method.value, this.environment);
    } catch (cause) {
      throw new Error(`@ScheduledJob on ${nameOf(method)}: ${(cause as Error).message}`, { cause });
    }
  }

  async #begin(method: ScheduledMethod, rule: RepeatRule): Promise<void> {
    const name = nameOf(method);
    const queue = this.connection.queue(`scheduled.${encodeURIComponent(name)}`, { repeatStrategy });
    await this.connection.send(async () => {
      // Storing it again would drop a tick that is overdue.
      const stored = await queue.getJobScheduler(SCHEDULER_ID);
      if (!stored || !isSameRule(stored, rule)) await store(queue, rule);
    });
    this.connection.onOpen(() => void this.#restore(queue, rule, name));
    await this.workers.add({
      queue: queue.name,
      name,
      options: { settings: { repeatStrategy }, removeOnFail: { count: FAILED_TICKS_KEPT } },
      run: (_job, signal) => method.invoke(signal),
    });
  }

  /** Redis may have come back without its data. */
  async #restore(queue: Queue, rule: RepeatRule, name: string): Promise<void> {
    try {
      if (!(await queue.getJobScheduler(SCHEDULER_ID))) await store(queue, rule);
    } catch (err) {
      this.logger.error({ err }, 'Cannot make sure that Redis still has the schedule of %s', name);
    }
  }
}

async function store(queue: Queue, rule: RepeatRule): Promise<void> {
  await queue.setGlobalConcurrency(1);
  const start = rule.pattern === undefined ? {} : { startDate: Date.now() + FIRST_TICK_MARGIN };
  await queue.upsertJobScheduler(SCHEDULER_ID, { ...rule, ...start });
}
