import { HttpError } from '../api/errors.js';
import { bytesOf } from '../values/files.js';
import type { Input } from '../values/input.js';
import { giveUp } from './binding.js';
import { DATA_LIMIT } from './body.js';
import { decodeText } from './charset.js';
import type { FormFields } from './fields.js';
import { AS_FORM } from './form.js';
import { branchesOf, type Layout } from '../values/layout.js';
import { NestedFields } from './nested-fields.js';

/** A part of a multipart body. Its value is text, a file, `JsonBytes`, or JSON that has been parsed. */
export type MultipartPart = readonly [name: string, value: unknown];

/** A part that is not a file and has a JSON content type. */
export class JsonBytes {
  constructor(readonly bytes: Buffer) {}
}

/** An upload may be far larger than a JSON body, and each of its values takes up to 300 bytes once it is parsed. */
const MAX_VALUES = 200_000;

/** The parts that `layout` declares, nested according to their names. A JSON part can supply an object or a list. */
export function nestParts(input: Input, parts: readonly MultipartPart[], layout: Layout | undefined): FormFields {
  let size = 0;
  let values = 0;

  /** Counts the values in text that is about to be parsed or split, and enforces the limit. */
  function count(text: string): void {
    size += text.length;
    for (const mark of ',[{') for (let at = -1; (at = text.indexOf(mark, at + 1)) >= 0;) values++;
    if (size > DATA_LIMIT && values > MAX_VALUES)
      throw new HttpError(413, `The JSON and the lists in the body have more than ${MAX_VALUES} values.`);
  }

  function parse(name: string, content: string | Buffer): unknown {
    const text = typeof content === 'string' ? content : decodeText(content);
    if (text === undefined) return giveUp(input, name, 'is not valid UTF-8');
    count(text);
    try {
      return JSON.parse(text);
    } catch (error) {
      return giveUp(input, name, `is not valid JSON: ${(error as Error).message}`);
    }
  }

  function read(value: unknown, place: Layout, name: string): unknown {
    const { takesText, takesFile, items } = branchesOf(place);
    if (value instanceof JsonBytes) return parse(name, value.bytes);
    if (value instanceof File && !takesFile && /[/+]json$/.test(value.type)) return parse(name, bytesOf(value) ?? '');
    if (typeof value !== 'string') return value;
    // The parser puts this character in place of invalid bytes.
    if (value.includes('\uFFFD')) return giveUp(input, name, 'is not valid in its charset');
    if (!takesText && /^\s*[[{]/.test(value)) return parse(name, value);
    if (items) count(value);
    return value;
  }

  input.from('body', AS_FORM);
  // However large its files are, an upload may take no more work to validate than the largest JSON body.
  input.size = Math.min(
    parts.reduce((sum, part) => sum + lengthOf(part), 0),
    DATA_LIMIT,
  );
  const nested = new NestedFields(input, layout, read);
  for (const [name, value] of parts) nested.add(name, value);
  return nested.fields;
}

/** The length of JSON that has been parsed is not known, but it is within the limit. */
function lengthOf([name, value]: MultipartPart): number {
  if (typeof value === 'string') return name.length + value.length;
  const bytes = value instanceof JsonBytes ? value.bytes : bytesOf(value);
  return name.length + (bytes?.length ?? DATA_LIMIT);
}
