import { isAscii, isUtf8 } from 'node:buffer';
import { HttpError } from '../api/errors.js';

type CharsetDecoder = InstanceType<typeof TextDecoder>;

/**
 * The last decoder, for reuse. Each value of a form is decoded separately, and creating a decoder takes longer than
 * that.
 */
let cached: { readonly label: string; readonly decoder: CharsetDecoder } | undefined;

/**
 * Decodes bytes and drops their byte-order mark, which overrides `charset`. Returns `undefined` if they are invalid.
 * @throws HttpError for a charset that Node does not know.
 */
export function decodeText(bytes: Buffer, charset = 'utf-8'): string | undefined {
  const mark = bytes.length < 2 ? 0 : bytes.readUInt16BE(0);
  const hasUtf8Mark = mark === 0xefbb && bytes[2] === 0xbf;
  if (hasUtf8Mark) return isUtf8(bytes) ? bytes.toString('utf8', 3) : undefined;
  // UTF-32's mark starts like UTF-16's, which would put a NUL after each character.
  if (bytes.length >= 4 && (bytes.readUInt32LE(0) === 0xfeff || bytes.readUInt32BE(0) === 0xfeff))
    throw unsupported('UTF-32');
  const label = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : charset.toLowerCase();
  if (label === 'utf-8') return isUtf8(bytes) ? bytes.toString() : undefined;
  // The Encoding Standard reads this label as Windows-1252, in which nothing is invalid.
  if (label === 'us-ascii') return isAscii(bytes) ? bytes.toString() : undefined;

  let decoder: CharsetDecoder;
  try {
    decoder = cached?.label === label ? cached.decoder : new TextDecoder(label, { fatal: true });
  } catch {
    throw unsupported(charset);
  }
  try {
    // Unless it is streaming, Node 20 takes Windows-1252 for Latin-1, and garbles the euro sign.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    cached = { label, decoder };
    return text;
  } catch {
    // It may have stopped in the middle of a character.
    cached = undefined;
    return undefined;
  }
}

/** Whether the bytes are UTF-16 or UTF-32, in which ASCII characters do not have their ASCII bytes. */
export const isWide = (bytes: Buffer, charset = ''): boolean =>
  /^utf-(16|32)/i.test(charset) || /^(\xff\xfe|\xfe\xff|\0\0\xfe\xff)/.test(bytes.toString('latin1', 0, 4));

const unsupported = (charset: string): HttpError =>
  new HttpError(415, `The charset '${charset}' is not supported. Send UTF-8.`);
