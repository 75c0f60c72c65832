import type TS from 'typescript';
import { symbolOf, type Reader } from '../../reader.js';
import { follow, referredBy, type Bindings, type Written } from '../../types/markers.js';
import { lostByCondition, lostByInfer } from '../losses.js';
import type { SyntaxNavigator, NarrowedBinding, TypeSyntax } from '../type-syntax.js';
import { Comparison, infersIn, type Inferred, type Assignability } from './comparison.js';
import { inferredFromSignature } from './signatures.js';

/** The result of comparing the checked type, or one alternative of it, with the `extends` clause. */
interface Trial {
  readonly syntaxes: readonly TypeSyntax[];
  readonly verdict: Assignability;
  readonly inferred: readonly Inferred[];
}

/**
 * The syntax of the branches that `A extends B ? C : D` takes. The checker gives only the resulting type, so the
 * condition is evaluated again here. Where that is not possible, a branch counts only if it passes on an argument or
 * something inferred: any other might give a value the constraints of a branch that was not taken.
 */
export function conditionalSyntax(
  reader: Reader,
  parts: SyntaxNavigator,
  node: TS.ConditionalTypeNode,
  bindings: Bindings,
): readonly TypeSyntax[] {
  const checked = { node: node.checkType, bindings };
  const parameter = referredBy(reader, node.checkType) as TS.Symbol;
  const isDistributed = bindings.has(parameter);
  const trials = trialsOf(reader, parts, checked, { node: node.extendsType, bindings }, isDistributed);

  function branch(written: TS.TypeNode, outcome: boolean, mayGuess = false): readonly TypeSyntax[] {
    const taking = trials.filter(({ verdict }) => verdict !== !outcome);
    if (taking.length === 0 || written.kind === reader.ts.SyntaxKind.NeverKeyword) return [];
    const inferred = outcome ? inferredBindings(reader, parts, node.extendsType, bindings, taking) : new Map();
    const isSure = taking.some(({ verdict }) => verdict === outcome);
    const passesOn = bindings.has(referredBy(reader, written) as TS.Symbol) || uses(reader, written, inferred);
    if (!isSure && !passesOn && !mayGuess) return [];

    const within = new Map([...bindings, ...inferred]);
    const alternatives = taking.flatMap(({ syntaxes }) => syntaxes);
    if (isDistributed) within.set(parameter, picked(follow(reader, checked), alternatives));
    return parts.of({ node: written, bindings: within });
  }

  const syntaxes = [...branch(node.trueType, true), ...branch(node.falseType, false)];
  const isDecided = syntaxes.length > 0 && trials.every(({ verdict }) => verdict !== undefined);
  if (isDecided) return syntaxes;
  const guess = (outcome: boolean): readonly TypeSyntax[] =>
    branch(outcome ? node.trueType : node.falseType, outcome, true);
  return [...syntaxes, ...lostByCondition(reader, node, bindings, guess)];
}

/** A bare type parameter is tried one alternative at a time, and any other type as a whole. */
function trialsOf(
  reader: Reader,
  parts: SyntaxNavigator,
  checked: Written,
  pattern: Written,
  isDistributed: boolean,
): Trial[] {
  const all = parts.of(checked);
  const ofSignature = inferredFromSignature(reader, parts, checked, pattern);
  if (ofSignature) return [{ syntaxes: all, verdict: undefined, inferred: ofSignature }];

  const patterns = parts.of(pattern);
  return (isDistributed ? all.map((syntax) => [syntax]) : [all]).map((syntaxes) => {
    const comparison = new Comparison(reader, parts);
    return { syntaxes, verdict: comparison.holds(syntaxes, patterns), inferred: comparison.inferred };
  });
}

function inferredBindings(
  reader: Reader,
  parts: SyntaxNavigator,
  pattern: TS.Node,
  bindings: Bindings,
  trials: readonly Trial[],
): Bindings {
  const inferred = trials.flatMap((trial) => trial.inferred);
  const checked = trials.flatMap((trial) => trial.syntaxes);
  const symbolFor = ({ typeParameter }: TS.InferTypeNode): TS.Symbol =>
    symbolOf(reader, typeParameter.name) as TS.Symbol;
  return new Map(
    infersIn(reader, pattern).map((node) => {
      const met = inferred.filter(({ at }) => symbolFor(at) === symbolFor(node)).map(({ syntax }) => syntax);
      return [
        symbolFor(node),
        picked({ node, bindings }, met.length > 0 ? met : lostByInfer(reader, parts, pattern, node, checked)),
      ];
    }),
  );
}

const picked = ({ node, bindings }: Written, syntaxes: readonly TypeSyntax[]): NarrowedBinding => ({
  node,
  bindings,
  syntaxes,
});

function uses(reader: Reader, node: TS.Node, bindings: Bindings): boolean {
  if (bindings.size === 0) return false;
  if (reader.ts.isTypeReferenceNode(node) && bindings.has(referredBy(reader, node) as TS.Symbol)) return true;
  return node.forEachChild((child) => uses(reader, child, bindings)) === true;
}
