import type TS from 'typescript';
import { stablePerReader, type Reader } from '../reader.js';

const numbers = stablePerReader(() => new Map<TS.Type, number>());

/** Tells the checker's types apart in the key of a cache. It depends on the order of reading, so it must not enter the model. */
export function numberOf(reader: Reader, type: TS.Type): number {
  const known = numbers(reader);
  if (!known.has(type)) known.set(type, known.size);
  return known.get(type) as number;
}
