import type { Reader } from '../reader.js';
import type { Written } from '../types/markers.js';
import type { Alternative } from './alternatives.js';
import { constraintsIn } from './constraints.js';
import { spend } from './effort.js';
import { inheritedConstraintTypes, inheritedDocs } from './inherited.js';
import { argumentsOf, type TypeSyntax } from './type-syntax.js';
import { dropsNullish, isWrittenNull, isWrittenUndefined, MAX_DEPTH, syntaxOf } from './written.js';
import { numberOf } from './type-numbers.js';

/**
 * A key that distinguishes types that the checker considers the same: `Box<Email>` and `Box<string>`, and without
 * `strictNullChecks` also `Box<string | null>`. It is empty if the checker has dropped nothing from any argument.
 */
export function constraintKeyOf(reader: Reader, { nodes }: TypeSyntax, depth = 0): string {
  const { ts } = reader;
  const parts = nodes.flatMap((end): Written[] => {
    const { node, bindings } = end;
    if (ts.isArrayTypeNode(node)) return [{ node: node.elementType, bindings }];
    if (ts.isTupleTypeNode(node)) return node.elements.map((element) => ({ node: element, bindings }));
    return ts.isTypeLiteralNode(node) || ts.isMappedTypeNode(node) ? [...bindings.values()] : argumentsOf(end);
  });
  const keys = (depth > MAX_DEPTH || (depth > 1 && !spend(reader, parts.length)) ? [] : parts).map((part) => {
    const syntaxes = syntaxOf(reader, part);
    const ofEach = syntaxes.map((syntax) => rulesKeyOf(reader, syntax, depth + 1));
    return [...ofEach.filter(Boolean), ...droppedNullish(reader, syntaxes)].join('|');
  });
  return keys.some(Boolean) ? `<${keys.join()}>` : '';
}

/** The `null` and `undefined` among `syntaxes` that the checker does not see. */
function droppedNullish(reader: Reader, syntaxes: readonly TypeSyntax[]): string[] {
  const written = [
    ...(syntaxes.some((syntax) => isWrittenNull(reader, syntax)) ? ['null'] : []),
    ...(syntaxes.some((syntax) => isWrittenUndefined(reader, syntax)) ? ['undefined'] : []),
  ];
  return written.length > 0 && dropsNullish(reader) ? written : [];
}

/** Like `constraintKeyOf`, but including the constraints on the type itself. */
export function rulesKeyOf(reader: Reader, syntax: TypeSyntax, depth = 0): string {
  const own = [...syntax.docs, ...inheritedDocs(syntax)].flatMap((doc) => constraintsIn(reader, doc));
  const inherited = inheritedConstraintTypes(syntax).map(({ name, text }) => `@${name} ${text}`);
  return (
    [...own.map(({ name, value }) => `@${name} ${value}`), ...inherited].join('') +
    constraintKeyOf(reader, syntax, depth)
  );
}

/** One type can be reached by several paths, as through both halves of an intersection. */
export function withoutRepeats(reader: Reader, alternatives: readonly Alternative[]): readonly Alternative[] {
  if (new Set(alternatives.map(({ type }) => type)).size === alternatives.length) return alternatives;
  const seen = new Set<string>();
  return alternatives.filter(({ type, syntax }) => {
    const key = `${numberOf(reader, type)} ${rulesKeyOf(reader, syntax)}`;
    return !seen.has(key) && seen.add(key);
  });
}
