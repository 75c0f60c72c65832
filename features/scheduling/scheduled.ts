import { annotation, type Minimum, type Pattern } from 'prewire';

/** A duration as settings spell it, or a text with a placeholder, which only the start can check. */
type DurationText = string & Pattern<'^([0-9]+([.][0-9]+)?(ms|s|m|h|d)?|P[0-9T][0-9.DTHMS]+|.*[$][{].+)$'>;

type Period = (number & Minimum<1>) | DurationText;

interface CronSchedule {
  /** Six fields from the second to the day of the week, five without the second, or a macro such as `@daily`. `-` is never. */
  readonly cron: string;
  /** An IANA time zone, such as `Europe/Berlin`. By default, or if it is empty, that of the process. */
  readonly zone?: string;
  readonly fixedRate?: never;
  readonly fixedDelay?: never;
}

interface FixedRateSchedule {
  /** The time from the start of one run to the start of the next. */
  readonly fixedRate: Period;
  readonly cron?: never;
  readonly zone?: never;
  readonly fixedDelay?: never;
}

interface FixedDelaySchedule {
  /** The time from the end of one run to the start of the next. */
  readonly fixedDelay: Period;
  readonly cron?: never;
  readonly zone?: never;
  readonly fixedRate?: never;
}

/** When a method runs. Every text may have placeholders: `${key}` or `${key:default}`. */
export type ScheduleOptions = (CronSchedule | FixedRateSchedule | FixedDelaySchedule) & {
  /** No run begins until this long after the start. */
  readonly initialDelay?: (number & Minimum<0>) | DurationText;
};

/** Runs a method on a schedule, in every process. It may take an `AbortSignal`, which aborts as closing begins. */
export const Scheduled = annotation<ScheduleOptions>({
  target: 'method',
  generator: false,
  parameters: [AbortSignal],
  outsideRequests: true,
});
