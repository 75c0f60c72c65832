import { annotation } from 'prewire';
import type { ScheduleOptions } from '../scheduling/index.js';

/** A `cron` with its `zone`, or a `fixedRate`, as for `@Scheduled`. */
export type ScheduledJobOptions = Exclude<ScheduleOptions, { readonly fixedDelay: string | number }> & {
  readonly initialDelay?: never;
};

/** Runs a method on a schedule, once across all replicas. It may take an `AbortSignal`, which aborts as closing begins. */
export const ScheduledJob = annotation<ScheduledJobOptions>({
  target: 'method',
  generator: false,
  parameters: [AbortSignal],
  outsideRequests: true,
});
