/** Completes "must be …". */
export const DATA_SIZE_FORMS = 'a size (a whole number of bytes, or a number with B, KB, MB, GB or TB as in 10MB)';

const SIZE = /^([+-]?\d+(?:\.\d+)?)\s*(?:([kmgt])i?b|b)?$/;

/** The bytes in `512`, `10MB` or `1.5GiB`, in any letter case; `undefined` for other text, or too many to count. */
export function parseDataSize(text: string): number | undefined {
  const [, amount, prefix] = SIZE.exec(text.trim().toLowerCase()) ?? [];
  // `0.1MB` is reasonable, although it is not a whole number of bytes. `0.1` is not.
  const bytes = prefix ? Math.trunc(Number(amount) * 1024 ** ('kmgt'.indexOf(prefix) + 1)) : Number(amount);
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(bytes) ? bytes + 0 : undefined;
}
