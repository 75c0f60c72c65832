import { Cron, type CronOptions } from 'croner';

const AS_IN_SPRING: CronOptions = {
  mode: '5-or-6-parts',
  // Allows `5/15`.
  sloppyRanges: true,
  // A day must match both the day of the month and the day of the week.
  domAndDow: true,
};

/** The times that a cron expression names, in one time zone. */
export class CronExpression {
  readonly #cron: Cron;

  /** It throws if the expression or the zone is invalid, or if no date matches. The default zone is that of the process. */
  constructor(expression: string, zone?: string) {
    if (zone) checkZone(zone);
    try {
      this.#cron = new Cron(forCroner(expression), {
        // Daylight saving then neither drops nor doubles a run of `0 30 2,14 * * *`.
        fixedTimeRule: 'no-wildcard',
        ...AS_IN_SPRING,
        ...(zone && { timezone: zone }),
      });
      this.next(new Date());
    } catch (cause) {
      const reason = (cause as Error).message.replace(/^CronPattern: /, '');
      throw new RangeError(`'${expression}' is not a valid cron expression: ${reason}`, { cause });
    }
  }

  /** The first time that matches, strictly after the given one. */
  next(after: Date): Date {
    const next = this.#cron.nextRun(after);
    if (next) return next;
    throw new RangeError('no date matches it.');
  }
}

function checkZone(timeZone: string): void {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch (cause) {
    throw new RangeError(`'${timeZone}' is not a time zone. Use an IANA name, such as 'Europe/Berlin'.`, { cause });
  }
}

function forCroner(expression: string): string {
  const fields = expression.trim().split(/\s+/);
  // Croner would take a text with a colon for a date.
  if (expression.includes(':') || !(fields.length === 5 || fields.length === 6 || /^@\w+$/.test(fields.join(' '))))
    throw new RangeError('write six fields (second, minute, hour, day, month, day of the week), five, or a macro.');
  // Spring counts the steps of a week from Monday, and croner from Sunday.
  return fields.join(' ').replace(/\S+$/, (daysOfWeek) => daysOfWeek.replaceAll('*/', '1-7/'));
}
