import type { RepeatOptions } from 'bullmq';
import type { Environment } from 'prewire';
import { CronExpression } from '../scheduling/index.js';
import { milliseconds } from './job-options.js';
import type { ScheduledJobOptions } from './scheduled-job.js';

const DISABLED = '-';

/** A schedule, as BullMQ stores it. */
export type RepeatRule = Pick<RepeatOptions, 'every' | 'pattern' | 'tz'>;

/** It is `undefined` for a disabled schedule, and throws for an invalid one. */
export function repeatRuleOf(options: ScheduledJobOptions, environment: Environment): RepeatRule | undefined {
  const resolve = (value: string | number): string => environment.resolvePlaceholders(String(value)).trim();
  if (options.fixedRate !== undefined) return { every: milliseconds('fixedRate', resolve(options.fixedRate), 1) };
  const pattern = resolve(options.cron);
  if (pattern === DISABLED) return undefined;
  const tz = resolve(options.zone ?? '');
  const rule = { pattern, ...(tz && { tz }) };
  repeatStrategy(Date.now(), rule);
  return rule;
}

export const isSameRule = (a: RepeatRule, b: RepeatRule): boolean =>
  a.every === b.every && a.pattern === b.pattern && a.tz === b.tz;

/** The next tick. It replaces BullMQ's own parser, so that an expression means what it does in `@Scheduled`. */
export function repeatStrategy(now: number, { pattern = '', tz, startDate = 0 }: RepeatOptions): number {
  const after = Math.max(now, new Date(startDate).getTime());
  return new CronExpression(pattern, tz).next(new Date(after)).getTime();
}
