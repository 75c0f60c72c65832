import type TS from 'typescript';
import type { Callback } from '../../model/component.js';
import type { Reader } from '../reader.js';
import { builtinName } from '../types/builtins.js';
import { unionMembersOf } from '../types/declared-types.js';
import { wellKnownMember } from '../types/well-known-symbols.js';

/** Whether a function that returns `type` may give a promise. */
export function mayBeAsync({ ts }: Reader, type: TS.Type): boolean {
  return unionMembersOf(type).some(
    (member) => member.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown) || member.getProperty('then') !== undefined,
  );
}

/** Whether a call only makes a generator, so that the work waits until that is iterated. */
export function returnsGenerator(reader: Reader, signature: TS.Signature): boolean {
  const { ts } = reader;
  const { declaration } = signature;
  if (declaration && ts.isMethodDeclaration(declaration) && declaration.asteriskToken) return true;
  return ['Generator', 'AsyncGenerator'].includes(builtinName(reader, signature.getReturnType().getSymbol()) ?? '');
}

export const signaturesOf = ({ checker }: Reader, method: TS.Symbol | undefined): readonly TS.Signature[] =>
  method ? checker.getNonNullableType(checker.getTypeOfSymbol(method)).getCallSignatures() : [];

/** A method of `type` as a callback, if it can be called with no arguments. */
export function callbackOf(reader: Reader, type: TS.Type, method: string): Callback | undefined {
  const { ts, checker } = reader;
  const isOptional = ({ valueDeclaration: node }: TS.Symbol): boolean =>
    !!node && ts.isParameter(node) && (checker.isOptionalParameter(node) || node.dotDotDotToken !== undefined);
  const signature = signaturesOf(reader, type.getProperty(method)).find(({ parameters }) =>
    parameters.every(isOptional),
  );
  return signature && { method, isAsync: mayBeAsync(reader, signature.getReturnType()) };
}

/** The dispose method that `using` would call: the counterpart of Java's `AutoCloseable`. */
export function disposerOf(reader: Reader, type: TS.Type): Callback | undefined {
  const method = ['asyncDispose', 'dispose'].find((symbol) => wellKnownMember(reader, type, symbol));
  return method === undefined ? undefined : { method, isSymbol: true, isAsync: method === 'asyncDispose' };
}
