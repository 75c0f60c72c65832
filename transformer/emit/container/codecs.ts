import type { CodecType } from '../../model/annotation.js';
import type { EmitScope } from '../code/scope.js';
import { object, quote } from '../code/syntax.js';
import { decoder } from '../values/decoders.js';
import { encoder } from '../values/encoders.js';
import { fingerprintOf } from '../values/fingerprint.js';

/** The constant that holds the codec of a type. All uses of one type share it. */
export function codecText(scope: EmitScope, { text, shapes, isOptional }: CodecType): string {
  const words = /^[\w$]+$/.test(text) ? text.replace(/^./, (first) => first.toLowerCase()) : 'value';
  const encode = shapes && encoder(scope, shapes.encoded);
  const definition = object([
    `type: ${quote(text)}`,
    `fingerprint: ${quote(fingerprintOf(shapes?.decoded))}`,
    shapes && `decode: ${decoder(scope, shapes.decoded, words)}`,
    encode && `encode: ${encode}`,
    shapes && isOptional && 'isOptional: true',
  ]);
  return scope.constant(`${words} codec`, `${scope.module.runtime('container/codec', 'codec')}(${definition})`);
}
