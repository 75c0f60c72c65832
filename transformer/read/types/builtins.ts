import type TS from 'typescript';
import { ancestryOf } from './declared-types.js';
import { memoized, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';

const PLATFORM = /\/(@types\/node|undici-types|fastify\/types)\//;

/** The name of a symbol that the language, Node, Fastify or Prewire declares. */
export const builtinName = memoized((reader, symbol: TS.Symbol | undefined): string | undefined => {
  const files = symbol?.declarations?.map((declaration) => declaration.getSourceFile()) ?? [];
  const isBuiltIn = files.some(
    (file) => reader.program.isSourceFileDefaultLibrary(file) || PLATFORM.test(file.fileName),
  );
  return isBuiltIn ? symbol?.name : prewireName(reader, symbol);
});

/** Whether `type` is, or extends, a built-in type of one of these names. */
export const isBuiltin = (reader: Reader, type: TS.Type, ...names: readonly string[]): boolean =>
  ancestryOf(reader, type).some((symbol) => names.includes(builtinName(reader, symbol) ?? ''));
