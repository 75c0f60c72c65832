import { parseDuration, type Environment } from 'prewire';
import { CronExpression } from './cron-expression.js';
import type { ScheduleOptions } from './scheduled.js';
import { sleep, sleepUntil } from './waiting.js';

/** Yields whenever a run is due, or `signal` has aborted. It is resumed only once that run has ended, so runs cannot overlap. */
export type Trigger = (signal: AbortSignal) => AsyncIterator<void, never>;

const DISABLED = '-';

/** It is `undefined` for a disabled schedule, and throws for an invalid one. */
export function triggerOf(options: ScheduleOptions, environment: Environment): Trigger | undefined {
  const resolve = (text: string): string => environment.resolvePlaceholders(text).trim();
  function duration(option: string, value: string | number, least: number): number {
    const written = typeof value === 'string' ? resolve(value) : value;
    const milliseconds = parseDuration(written);
    if (milliseconds !== undefined && milliseconds >= least) return milliseconds;
    throw new RangeError(`${option} must be a duration of at least ${least} ms, such as '30s', but is '${written}'.`);
  }

  const initialDelay = duration('initialDelay', options.initialDelay ?? 0, 0);
  if (options.fixedRate !== undefined) return atFixedRate(duration('fixedRate', options.fixedRate, 1), initialDelay);
  if (options.fixedDelay !== undefined)
    return withFixedDelay(duration('fixedDelay', options.fixedDelay, 1), initialDelay);
  const cron = resolve(options.cron);
  return cron === DISABLED ? undefined : onCron(new CronExpression(cron, resolve(options.zone ?? '')), initialDelay);
}

function withFixedDelay(delay: number, initialDelay: number): Trigger {
  return async function* (signal) {
    await sleep(initialDelay, signal);
    for (;;) {
      yield;
      await sleep(delay, signal);
    }
  };
}

/** The ticks that pass during a run become one run, which begins as soon as that one ends. */
function atFixedRate(period: number, initialDelay: number): Trigger {
  return async function* (signal) {
    await sleep(initialDelay, signal);
    for (let due = performance.now(); ;) {
      yield;
      due += period * Math.max(Math.floor((performance.now() - due) / period), 1);
      await sleepUntil(performance, due, signal);
    }
  };
}

/** The ticks that pass during a run are skipped, as in Spring. */
function onCron(cron: CronExpression, initialDelay: number): Trigger {
  return async function* (signal) {
    if (initialDelay > 0) await sleep(initialDelay, signal);
    for (let due = 0; ;) {
      // If the clock is set back, a time that has had its run does not get another.
      due = cron.next(new Date(Math.max(Date.now(), due))).getTime();
      await sleepUntil(Date, due, signal);
      yield;
    }
  };
}
