import type TS from 'typescript';
import type { Reader } from '../../reader.js';
import { follow, type Written } from '../../types/markers.js';
import type { SyntaxNavigator, TypeSyntax } from '../type-syntax.js';
import { Comparison, type Inferred } from './comparison.js';

/** What a pattern such as that of `ReturnType` or `Parameters` infers. Like the checker, it takes the last overload. */
export function inferredFromSignature(
  reader: Reader,
  parts: SyntaxNavigator,
  checked: Written,
  { node: pattern, bindings: ofPattern }: Written,
): readonly Inferred[] | undefined {
  const { ts, checker } = reader;
  if (!ts.isFunctionTypeNode(pattern) && !ts.isConstructorTypeNode(pattern)) return undefined;
  const end = follow(reader, checked);
  const kind = ts.isFunctionTypeNode(pattern) ? ts.SignatureKind.Call : ts.SignatureKind.Construct;
  const declaration = checker.getSignaturesOfType(checker.getTypeFromTypeNode(end.node), kind).at(-1)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration)) return undefined;

  const bindings = declaration === end.node ? end.bindings : new Map();
  const comparison = new Comparison(reader, parts);
  const meet = (syntaxes: readonly TypeSyntax[] | undefined, node: TS.TypeNode | undefined): void =>
    void (syntaxes && node && comparison.holds(syntaxes, parts.of({ node, bindings: ofPattern })));
  const given = declaration.parameters.filter(({ name }) => name.getText() !== 'this');
  const places = given.map((parameter) => parts.declared(parameter, bindings));
  for (const [at, { dotDotDotToken, type }] of pattern.parameters.entries())
    meet(dotDotDotToken ? [{ docs: [], nodes: [], elements: places.slice(at) }] : places[at], type);
  meet(declaration.type && parts.of({ node: declaration.type, bindings }), pattern.type);
  return comparison.inferred;
}
