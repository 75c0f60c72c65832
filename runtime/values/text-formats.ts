// Parses values from text. The functions follow Spring, and each returns `undefined` for text that it cannot parse.

export function parseBoolean(text: string): boolean | undefined {
  if (/^\s*(true|yes|on|1)\s*$/i.test(text)) return true;
  return /^\s*(false|no|off|0)\s*$/i.test(text) ? false : undefined;
}

/** Decimal, where a leading zero does not mean octal, or hexadecimal after `0x` or `#`. */
export function parseBigInt(text: string): bigint | undefined {
  const [, minus, hex, decimal] = /^\s*(?:(-?)(?:0x|#)([\da-f]+)|([+-]?\d+))\s*$/i.exec(text) ?? [];
  if (hex !== undefined) return BigInt(`0x${hex}`) * (minus ? -1n : 1n);
  return decimal === undefined ? undefined : BigInt(decimal);
}

export function parseNumber(text: string): number | undefined {
  const value = /^\s*[+-]?\d*\.\d+\s*$/.test(text) ? Number(text) : Number(parseBigInt(text));
  return Number.isFinite(value) ? value : undefined;
}

export const splitList = (text: string): string[] =>
  text.trim() === '' ? [] : text.split(',').map((item) => item.trim());

/** How one kind of source writes values as text. */
export interface TextFormat {
  number(text: string): number | undefined;
  bigint(text: string): bigint | undefined;
  /** Whether a list of strings is split at commas. Lists of anything else always are. */
  readonly splitsStrings: boolean;
  /** Whether an optional value that was left out can come as empty text. */
  readonly sendsBlanks?: boolean;
  /** Repairs the offset of a time that transport has garbled. */
  time?(text: string): string;
  /** Reads the values of a repeated name as one boolean. */
  checkbox?(values: readonly unknown[]): boolean | undefined;
}

/** A query, which repeats a name for a list. */
export const AS_FIELD: TextFormat = {
  number: (text) => (/^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : undefined),
  // Reading a longer one would take more than linear time.
  bigint: (text) => (/^\s*[+-]?\d{1,1000}\s*$/.test(text) ? BigInt(text) : undefined),
  splitsStrings: false,
  sendsBlanks: true,
  // A plus that was not escaped has been read as a space.
  time: (text) => text.replace(/(:\d\d(?:\.\d+)?) (\d\d(?::?\d\d)?)$/, '$1+$2'),
};

/** A path variable, a header or a cookie, which has one value. */
export const AS_VALUE: TextFormat = { ...AS_FIELD, splitsStrings: true };

/**
 * Spring's number formats, and the exponents with which JSON and JavaScript write very large and very small numbers.
 */
export const AS_SETTING: TextFormat = {
  number: (text) => parseNumber(text) ?? AS_FIELD.number(text),
  bigint: parseBigInt,
  splitsStrings: true,
};
