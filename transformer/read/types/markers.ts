import type TS from 'typescript';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import { Unreadable } from '../decorators/arguments.js';
import { locate, symbolOf, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';

/** A type node, with the nodes that are bound to its type parameters. */
export interface Written {
  readonly node: TS.TypeNode;
  readonly bindings: Bindings;
}

export type Bindings = ReadonlyMap<TS.Symbol, Written>;

/** One of Prewire's types in a parameter's declared type, such as `PathVariable<Int, 'id'>`. */
export interface Marker {
  readonly name: string;
  readonly arguments: readonly Written[];
}

export function bind(
  reader: Reader,
  parameters: readonly TS.TypeParameterDeclaration[] | undefined,
  given: readonly TS.TypeNode[] | undefined,
  outer: Bindings,
): Map<TS.Symbol, Written> {
  const bindings = new Map<TS.Symbol, Written>();
  for (const [index, parameter] of (parameters ?? []).entries()) {
    const symbol = symbolOf(reader, parameter.name);
    const node = given?.[index];
    if (symbol && node) bindings.set(symbol, { node, bindings: outer });
    else if (symbol && parameter.default)
      bindings.set(symbol, { node: parameter.default, bindings: new Map(bindings) });
  }
  return bindings;
}

/** The type arguments that a class's `extends` clauses bind to the type parameters of its superclasses. */
export function inheritedBindings(reader: Reader, lineage: readonly TS.ClassLikeDeclaration[]): Bindings {
  const { ts } = reader;
  let all: Bindings = new Map();
  for (const declaration of lineage) {
    const parent = declaration.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
    if (parent) all = new Map([...all, ...bindingsOfBase(reader, parent, undefined, all)]);
  }
  return all;
}

/** The base may be within calls of mixins, as in `Stamped(Store<Pet>)`, `Stamped(Store)<Pet>` or `Crud<Pet>()`. */
function bindingsOfBase(
  reader: Reader,
  node: TS.Expression,
  given: readonly TS.TypeNode[] | undefined,
  outer: Bindings,
): [TS.Symbol, Written][] {
  const { ts, checker } = reader;
  if (ts.isExpressionWithTypeArguments(node)) return bindingsOfBase(reader, node.expression, node.typeArguments, outer);
  if (!ts.isCallExpression(node)) {
    const base = symbolOf(reader, node)?.declarations?.find(ts.isClassLike);
    return [...bind(reader, base?.typeParameters, given, outer)];
  }
  const mixin = node.typeArguments && checker.getResolvedSignature(node)?.getDeclaration();
  return [
    ...bind(reader, mixin?.typeParameters, node.typeArguments, outer),
    ...node.arguments.flatMap((argument) => bindingsOfBase(reader, argument, given, outer)),
  ];
}

/** What a type node names, if it is a reference. */
export function referredBy(reader: Reader, node: TS.TypeNode): TS.Symbol | undefined {
  const { ts } = reader;
  if (ts.isExpressionWithTypeArguments(node)) return symbolOf(reader, node.expression);
  const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isImportTypeNode(node) ? node.qualifier : undefined;
  return name && symbolOf(reader, name);
}

/** Resolves parentheses, type parameters and users' aliases, to the type node that they finally refer to. */
export function follow(reader: Reader, start: Written, passed?: (node: TS.Node) => void): Written {
  const { ts } = reader;
  const seen = new Set<TS.Node>();
  for (let written = start; ;) {
    const { node, bindings } = written;
    passed?.(node);
    if (ts.isParenthesizedTypeNode(node)) {
      written = { node: node.type, bindings };
      continue;
    }
    const symbol = referredBy(reader, node);
    if (!symbol || prewireName(reader, symbol)) return written;
    const argument = bindings.get(symbol);
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    if (argument) written = argument;
    else if (!alias || seen.has(node)) return written;
    else if (symbol.name === 'NoInfer' && alias.type.kind === ts.SyntaxKind.IntrinsicKeyword) {
      const [inner] = (node as TS.TypeReferenceNode).typeArguments ?? [];
      if (!inner) return written;
      written = { node: inner, bindings };
    } else {
      seen.add(node);
      passed?.(alias);
      written = {
        node: alias.type,
        bindings: bind(reader, alias.typeParameters, (node as TS.TypeReferenceNode).typeArguments, bindings),
      };
    }
  }
}

/**
 * The markers in a declared type, the outermost first. A transparent alias leaves no trace in the checker's types, so
 * this reads the syntax.
 */
export function markersIn(reader: Reader, start: Written, seen = new Set<TS.Node>()): Marker[] {
  const { ts } = reader;
  const { node, bindings } = follow(reader, start);
  if (seen.has(node)) return [];
  const within = (inner: TS.TypeNode | undefined): Marker[] =>
    inner ? markersIn(reader, { node: inner, bindings }, new Set(seen).add(node)) : [];
  if (ts.isUnionTypeNode(node)) return node.types.flatMap(within);
  if (ts.isArrayTypeNode(node)) return within(node.elementType);
  if (ts.isTypeOperatorNode(node)) return within(node.type);

  const symbol = referredBy(reader, node);
  const given = (node as TS.TypeReferenceNode).typeArguments ?? [];
  const name = prewireName(reader, symbol);
  if (name) return [{ name, arguments: given.map((inner) => ({ node: inner, bindings })) }, ...within(given[0])];
  return /^((Readonly)?(Array|Map)|Promise)$/.test(symbol?.name ?? '') ? within(given.at(-1)) : [];
}

/**
 * The name that a marker is given as its second argument.
 * @throws Unreadable
 */
export function nameIn(reader: Reader, marker: Marker): string | undefined {
  const written = marker.arguments[1];
  if (!written) return undefined;
  const type = reader.checker.getTypeFromTypeNode(follow(reader, written).node);
  if (type.isStringLiteral()) return type.value;
  if (type.flags & reader.ts.TypeFlags.String && marker.name !== 'Qualifier' && marker.name !== 'Value')
    return undefined;
  const subject = `The second argument of ${marker.name}`;
  throw new Unreadable(
    invalidArgument.wrong(locate(reader, written.node), subject, "one string literal, such as 'name'"),
  );
}

/** The markers that are aliases of their first argument. */
export const TRANSPARENT = new Set<string | undefined>([
  'PathVariable',
  'RequestParam',
  'RequestHeader',
  'CookieValue',
  'MatrixVariable',
  'RequestBody',
  'Qualifier',
  'Value',
]);

/** Stops at an alias that is a member of itself, which the compiler reports. */
const MAX_UNIONS = 12;

/** Whether a declared type includes `undefined` or `null`, which the checker drops without `strictNullChecks`. */
export function mentions(reader: Reader, start: Written, keyword: 'undefined' | 'null', depth = 0): boolean {
  const { node, bindings } = follow(reader, start);
  const within = (inner: TS.TypeNode): boolean => mentions(reader, { node: inner, bindings }, keyword, depth + 1);
  if (depth > MAX_UNIONS) return false;
  if (reader.ts.isUnionTypeNode(node)) return node.types.some(within);
  const [inner] = (node as TS.TypeReferenceNode).typeArguments ?? [];
  if (inner) return TRANSPARENT.has(prewireName(reader, referredBy(reader, node))) && within(inner);
  return depth > 0 && node.getText() === keyword;
}
