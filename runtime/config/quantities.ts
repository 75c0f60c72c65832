import { DATA_SIZE_FORMS, parseDataSize } from '../values/data-size.js';
import { DURATION_FORMS, parseDuration } from '../values/duration.js';
import type { Input, ValueKey } from '../values/input.js';
import { numberFault, type Rules } from '../values/rules.js';
import { AS_SETTING } from '../values/text-formats.js';

// What generated decoders call for settings that are numbers with a unit.

type QuantityDecoder = (input: Input, value: unknown, key: ValueKey, rules?: Rules) => number | undefined;

const quantity =
  (parse: (text: string) => number | undefined, forms: string, unit: string): QuantityDecoder =>
  (input, value, key, rules) => {
    // Without a unit, every form of a number is accepted, such as `1e3` and `0x400`.
    const amount = typeof value === 'string' ? parse(String(AS_SETTING.number(value) ?? value)) : undefined;
    if (amount === undefined) return input.mismatch(value, key, forms, rules);
    const fault = rules && numberFault(amount, rules);
    return fault ? input.fault(key, `${fault} ${unit}`) : amount;
  };

export const duration = quantity(parseDuration, DURATION_FORMS, 'ms');
export const dataSize = quantity(parseDataSize, DATA_SIZE_FORMS, 'bytes');
