const RFC_3339 = /^(\d{4})-(\d\d)-(\d\d)(?:[t ](\d\d):(\d\d):(\d\d)(?:\.(\d+))?(?:z|([+-])(\d\d)(?::?(\d\d))?))?$/i;

const numberOf = (digits = '0'): number => Number(digits);

/**
 * Parses a date, or a date and time, of RFC 3339, whose offset may also be `+0200` or `+02` as in ISO 8601. Unlike
 * `Date.parse`, it rejects days that do not exist.
 */
export function parseDate(text: string): Date | undefined {
  const parts = RFC_3339.exec(text);
  if (!parts) return undefined;
  const [, yyyy, mm, dd, hh, min, ss, fraction = '', sign, offsetHh, offsetMin] = parts;
  const month = numberOf(mm) - 1;
  const hour = numberOf(hh);
  const minute = numberOf(min);
  const second = numberOf(ss);
  const offsetHours = numberOf(offsetHh);
  const offsetMinutes = numberOf(offsetMin);
  if (hour > 23 || minute > 59 || second > 60 || offsetHours > 23 || offsetMinutes > 59) return undefined;

  // Date.UTC would read the years 0 to 99 as 1900 to 1999. A day that does not exist overflows into another month.
  const date = new Date(0);
  date.setUTCFullYear(numberOf(yyyy), month, numberOf(dd));
  if (date.getUTCMonth() !== month) return undefined;

  const offset = (sign === '-' ? -1 : 1) * (offsetHours * 60 + offsetMinutes);
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, '0'));
  date.setUTCHours(hour, minute - offset, second, milliseconds);
  // A leap second comes only at the end of a day, and is read as the start of the next.
  const isMisplacedLeap = second === 60 && date.getUTCHours() + date.getUTCMinutes() > 0;
  return isMisplacedLeap ? undefined : date;
}

/** Whether `text` is a date and a time with no offset, as an `<input type="datetime-local">` sends it. */
export const lacksOffset = (text = ''): boolean => /^\d{4}-\d\d-\d\d[t ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?$/i.test(text);
