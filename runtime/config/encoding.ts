import { isUtf8 } from 'node:buffer';
import { invalidFile } from './errors.js';

const FIX = 'Save the file as UTF-8.';

/** A file's text, from UTF-8 or UTF-16, with `\n` for every line end and no byte-order marks. */
export function textOf(bytes: Buffer, file: string): string {
  const order = utf16Order(bytes);
  if (!order && !isUtf8(bytes)) {
    const lines = bytes.toString('latin1').split(/\r\n?|\n/);
    const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
    throw invalidFile(file, line, `This line is not valid UTF-8. ${FIX}`);
  }
  if (order && bytes.length % 2 === 1)
    throw invalidFile(file, 1, `The file looks like UTF-16, but is cut short or mixed with another encoding. ${FIX}`);

  const decoded = order
    ? (order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le')
    : bytes.toString();
  // Concatenated files have a byte-order mark at the start of each part.
  const text = decoded.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
  const bad = text.search(/(?![\t\n\f])[\p{Cc}\p{Cs}]/u);
  if (bad < 0) return text;
  const line = text.slice(0, bad).split('\n').length;
  throw invalidFile(file, line, `This line has a control character, or is in an unknown encoding. ${FIX}`);
}

/** Without a byte-order mark, UTF-16 is recognized by its zero bytes, since the syntax of every format is ASCII. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  if (bytes[0] === 0) return 'big';
  return bytes[1] === 0 ? 'little' : undefined;
}
