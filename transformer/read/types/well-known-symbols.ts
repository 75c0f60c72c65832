import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';

/**
 * The checker's internal name for a member that is keyed by `Symbol[name]`. A user's `const dispose` would get a
 * similar one.
 */
const keyOf = memoized(({ ts, checker }, name: string): TS.__String | undefined => {
  const global = checker.resolveName('Symbol', undefined, ts.SymbolFlags.Value, false);
  const member = global && checker.getTypeOfSymbol(global).getProperty(name);
  return member && (checker.getTypeOfSymbol(member) as Partial<TS.UniqueESSymbolType>).escapedName;
});

/** The member of `type` that is keyed by `Symbol[name]`. */
export function wellKnownMember(reader: Reader, type: TS.Type, name: string): TS.Symbol | undefined {
  const key = keyOf(reader, name);
  return type.getProperties().find(({ escapedName }) => escapedName === key);
}
