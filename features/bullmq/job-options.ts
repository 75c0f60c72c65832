import { randomUUID } from 'node:crypto';
import type { JobsOptions } from 'bullmq';
import { parseDuration, type DurationLiteral } from 'prewire';
import type { BullmqSettings } from './settings.js';

/** When, and how often, one job is run. */
export interface JobOptions {
  /** The least time from adding the job to its first run. By default none. */
  readonly delay?: DurationLiteral;
  /** The most runs in all, counting the first. By default the setting `bullmq.attempts`. */
  readonly attempts?: number;
  /** The wait before the second run. Each further wait is twice as long. By default the setting `bullmq.backoff`. */
  readonly backoff?: DurationLiteral;
}

/** It throws if an option is invalid. */
export function toBullmqOptions(options: JobOptions, defaults: BullmqSettings): JobsOptions {
  const { delay = 0, attempts = defaults.attempts, backoff = defaults.backoff } = options;
  if (!Number.isInteger(attempts) || attempts < 1)
    throw new RangeError(`attempts must be an integer of at least 1, but is ${attempts}.`);
  return {
    // If a reply is lost, the client sends its command again. With an id, that adds no second job.
    jobId: randomUUID(),
    attempts,
    delay: milliseconds('delay', delay),
    backoff: { type: 'exponential', delay: milliseconds('backoff', backoff) },
  };
}

/** It throws unless `written` is a duration of at least `least` milliseconds. */
export function milliseconds(option: string, written: string | number, least = 0): number {
  const duration = parseDuration(written);
  if (duration !== undefined && duration >= least) return Math.round(duration);
  throw new RangeError(`${option} must be a duration of at least ${least} ms, such as '30s', but is '${written}'.`);
}
