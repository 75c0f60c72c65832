/** Completes "must be …". */
export const DURATION_FORMS =
  'a duration (a number of milliseconds, a number with ns, us, ms, s, m, h or d as in 30s, or ISO 8601 as in PT1M30S)';

const MILLISECONDS = { ns: 1e-6, us: 1e-3, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
type Unit = keyof typeof MILLISECONDS;

const SIMPLE = /^([+-]?\d+(?:\.\d+)?)\s*([num]s|[smhd])?$/;
/** Years and months have no fixed length, so they are left out, as in Java's `Duration`. */
const ISO = /^([+-]?)p(?!$)(?:([+-]?\d+)d)?(?:t(?!$)(?:([+-]?\d+)h)?(?:([+-]?\d+)m)?(?:([+-]?\d+(?:[.,]\d+)?)s)?)?$/;
const ISO_UNITS: readonly Unit[] = ['d', 'h', 'm', 's'];

/** The milliseconds in `1500`, `30s` or `PT30S`, in any letter case. It is `undefined` for other text, or for too many to count. */
export function parseDuration(text: string | number): number | undefined {
  if (typeof text === 'number') return Number.isFinite(text) ? text : undefined;
  const lower = text.trim().toLowerCase();
  const [, amount, unit = 'ms'] = SIMPLE.exec(lower) ?? [];
  const total = amount ? Number(amount) * MILLISECONDS[unit as Unit] : isoMilliseconds(lower);
  if (!(Math.abs(total) <= Number.MAX_SAFE_INTEGER)) return undefined;
  // In binary, 1.1 times 1000 is not quite 1100. Adding zero turns -0 into 0.
  return (Number.isInteger(total) ? total : Number(total.toPrecision(15))) + 0;
}

function isoMilliseconds(text: string): number {
  const [whole, sign, ...amounts] = ISO.exec(text) ?? [];
  if (!whole) return NaN;
  const parts = ISO_UNITS.map((unit, index) => Number(amounts[index]?.replace(',', '.') ?? 0) * MILLISECONDS[unit]);
  return parts.reduce((sum, part) => sum + part) * (sign === '-' ? -1 : 1);
}
