/** The constraints on one value, named as in JSON Schema. */
export interface Rules {
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: RegExp;
  readonly format?: { readonly name: string; readonly hasOffset?: boolean; test(text: string): boolean };
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly multipleOf?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
  readonly minProperties?: number;
  readonly maxProperties?: number;
  /** JSON may send the value as a string. */
  readonly coerce?: boolean;
}

// Each function says how a value breaks the rules, or returns `undefined`.

export function stringFault(text: string, { minLength, maxLength, pattern, format }: Rules): string | undefined {
  // A character is one or two UTF-16 units, so counting is needed only near a bound.
  if (minLength !== undefined && text.length < 2 * minLength && [...text].length < minLength) {
    return minLength === 1 ? 'must not be empty' : `must have at least ${minLength} characters`;
  }
  if (
    maxLength !== undefined &&
    text.length > maxLength &&
    (text.length > 2 * maxLength || [...text].length > maxLength)
  ) {
    return `must have at most ${count(maxLength, 'character')}`;
  }
  if (format && !format.test(text)) return `must be a valid ${format.name}`;
  try {
    return pattern && !pattern.test(text) ? `must match ${pattern.source}` : undefined;
  } catch {
    // A regex can run out of stack on some megabytes of text.
    return `is too long to be matched against ${pattern?.source}`;
  }
}

export function numberFault(value: number | bigint, rules: Rules): string | undefined {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = rules;
  if (minimum !== undefined && value < minimum) return `must be at least ${minimum}`;
  if (maximum !== undefined && value > maximum) return `must be at most ${maximum}`;
  if (exclusiveMinimum !== undefined && value <= exclusiveMinimum) return `must be greater than ${exclusiveMinimum}`;
  if (exclusiveMaximum !== undefined && value >= exclusiveMaximum) return `must be less than ${exclusiveMaximum}`;
  return multipleOf === undefined || isMultiple(value, multipleOf) ? undefined : `must be a multiple of ${multipleOf}`;
}

/** Allows for binary fractions: 0.07 is a multiple of 0.01. */
function isMultiple(value: number | bigint, step: number): boolean {
  if (Number.isInteger(step)) return typeof value === 'bigint' ? value % BigInt(step) === 0n : value % step === 0;
  const quotient = Number(value) / step;
  return Math.abs(quotient - Math.round(quotient)) <= 4 * Number.EPSILON * Math.abs(quotient);
}

export function sizeFault(
  size: number,
  least: number | undefined,
  most: number | undefined,
  noun: string,
): string | undefined {
  if (least !== undefined && size < least) return `must have at least ${count(least, noun)}`;
  return most !== undefined && size > most ? `must have at most ${count(most, noun)}` : undefined;
}

const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;
