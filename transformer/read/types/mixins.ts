import type TS from 'typescript';
import type { Reader } from '../reader.js';
import { ancestryOf, isMixin, partsOf } from './declared-types.js';

/**
 * The declared return type of a mixin's function, if it omits the mixin's class. The types of subclasses then do not
 * include that class.
 */
export function typeThatHides(reader: Reader, mixin: TS.ClassLikeDeclaration): TS.TypeNode | undefined {
  const { ts, checker } = reader;
  const written = ts.findAncestor(mixin, ts.isFunctionLike)?.type;
  const isShown = (type: TS.Type): boolean => type.getSymbol()?.valueDeclaration === mixin;
  return written && !partsOf(checker.getTypeFromTypeNode(written)).some(isShown) ? written : undefined;
}

/**
 * The index signatures of a type, without the one that the checker synthesizes for a mixin whose base is constrained by
 * `any`.
 */
export function indexSignaturesOf(reader: Reader, type: TS.Type): readonly TS.IndexInfo[] {
  const { ts, checker } = reader;
  const isMixedIn = (): boolean =>
    ancestryOf(reader, type).some(
      ({ valueDeclaration: node }) => node && ts.isClassLike(node) && isMixin(reader, node),
    );
  return checker
    .getIndexInfosOfType(type)
    .filter((index) => index.declaration || !(index.type.flags & ts.TypeFlags.Any) || !isMixedIn());
}
