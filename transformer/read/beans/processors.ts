import type TS from 'typescript';
import type { PostProcessor } from '../../model/component.js';
import { ANY_TYPE, declaredByPrewire } from '../../model/types.js';
import type { Reader } from '../reader.js';
import { alternativesOf, argumentGivenTo, supertypesOf } from '../types/declared-types.js';
import { mayBeAsync, signaturesOf } from './callbacks.js';

/** What a bean of `type` does as a `BeanPostProcessor`, if it is one. */
export function readProcessor(reader: Reader, type: TS.Type): PostProcessor | undefined {
  const { ts, checker } = reader;
  const declared = supertypesOf(reader, type).find(
    ({ declaration }) => declaration === declaredByPrewire('BeanPostProcessor'),
  );
  if (!declared) return undefined;
  const methods = ['postProcessBeforeInitialization', 'postProcessAfterInitialization'].map((method) => ({
    method,
    signature: signaturesOf(reader, type.getProperty(method))[0],
  }));
  const [before, after] = methods.map(({ method, signature }) => {
    const returned = signature?.getReturnType();
    // A method that returns whatever bean it is given is declared as `unknown`, which does not make it async.
    return (
      returned && {
        method,
        isOptional: Boolean((type.getProperty(method)?.flags ?? 0) & ts.SymbolFlags.Optional),
        isAsync: !(returned.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) && mayBeAsync(reader, returned),
      }
    );
  });
  const taken =
    argumentGivenTo(reader, type, 'BeanPostProcessor') ??
    methods.flatMap(({ signature }) => signature?.parameters[0] ?? []).map((one) => checker.getTypeOfSymbol(one))[0];
  const takesAll =
    !taken ||
    taken.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.TypeParameter);
  return { takes: takesAll ? [ANY_TYPE] : alternativesOf(reader, taken), before, after };
}
