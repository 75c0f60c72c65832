import type { CodecType } from '../../model/annotation.js';
import type { Location } from '../../model/source.js';
import { textOf, type Reader } from '../reader.js';
import { readShape } from '../shapes/index.js';
import type { TypeWithSyntax } from '../shapes/shape-context.js';
import { unionMembersOf } from '../types/declared-types.js';

/** A type as a codec needs it: decoded as a request's body is, and encoded as a handler's result is. */
export function readCodecType(reader: Reader, typed: TypeWithSyntax, subject: string, location: Location): CodecType {
  const members = unionMembersOf(typed.type);
  const present = members.filter(({ flags }) => !(flags & reader.ts.TypeFlags.VoidLike));
  const text = textOf(reader, typed.type);
  const read = (direction: 'body' | 'result'): ReturnType<typeof readShape> =>
    readShape(reader, typed, { direction, subject: () => subject, location, hint: 'value' });
  return {
    text,
    location,
    shapes: present.length > 0 ? { decoded: read('body'), encoded: read('result') } : undefined,
    isOptional: present.length < members.length || Boolean(typed.type.flags & reader.ts.TypeFlags.Unknown),
  };
}
