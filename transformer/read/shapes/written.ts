import type TS from 'typescript';
import { memoized, symbolOf, type Reader } from '../reader.js';
import { builtinName } from '../types/builtins.js';
import { NO_DOC, type Doc } from '../types/comments.js';
import { unionMembersOf } from '../types/declared-types.js';
import { bind, follow, referredBy, TRANSPARENT, type Bindings, type Written } from '../types/markers.js';
import { overriddenBy, typeThatDeclares } from '../types/overridden.js';
import type { Parameter } from '../types/parameters.js';
import { conditionalSyntax } from './conditional/index.js';
import { spend } from './effort.js';
import { writtenConstraintType } from './constraint-types.js';
import { lostByKey, lostByTypeof, lostParts, withLossByPath } from './losses.js';
import {
  after,
  argumentsOf,
  inheriting,
  inheritingPart,
  intersect,
  UNWRITTEN,
  type SyntaxNavigator,
  type NarrowedBinding,
  type TypeSyntax,
} from './type-syntax.js';
import { dataDocOf } from './stripped-comments.js';

// Resolves a type node through its aliases to the syntax of the type, and of its parts.

/** A declaration with members, and the bindings of its type parameters. */
export interface MemberHolder {
  readonly node: TS.Node;
  readonly bindings: Bindings;
}

/** The binding of a mapped type's parameter for one of its fields. */
interface MappedKey extends NarrowedBinding {
  readonly name: string;
}

/** Types whose first argument is what gets validated or sent. */
const WRAPPERS = new Set<string | undefined>([
  ...TRANSPARENT,
  'Promise',
  'PromiseLike',
  'ResponseEntity',
  'ServerSentEvent',
  'AsyncIterable',
  'AsyncGenerator',
]);

/** Aliases can be recursive. */
export const MAX_DEPTH = 12;

export function syntaxOf(reader: Reader, start: Written | undefined, depth = 0): readonly TypeSyntax[] {
  if (!start || depth > MAX_DEPTH) return UNWRITTEN;
  if (start.bindings.size === 0) return depth === 0 ? unboundSyntax(reader, start.node) : trace(reader, start, depth);
  const syntaxes = spend(reader, 1) ? trace(reader, start, depth) : UNWRITTEN;
  // Within conditions, alternatives multiply too, and each is compared with others.
  return depth < 2 || spend(reader, syntaxes.length - 1) ? syntaxes : UNWRITTEN;
}

/** A field is read once for each direction, and for each type that inherits it. */
const unboundSyntax = memoized((reader, node: TS.TypeNode) => trace(reader, { node, bindings: new Map() }, 0));

function trace(reader: Reader, start: Written, depth: number): readonly TypeSyntax[] {
  const { ts } = reader;
  const docs: Doc[] = [];
  const end = follow(reader, start, (node) => {
    // A comment before `A | B` is the union's, and not its first member's too.
    const doc = node.pos === node.parent.pos && !ts.isSourceFile(node.parent) ? NO_DOC : dataDocOf(reader, node);
    if (doc !== NO_DOC) docs.push(doc);
  });
  const syntaxes = (end as Partial<NarrowedBinding>).syntaxes ?? branchesOf(reader, end, depth + 1);
  return after(docs, end === start ? syntaxes : withLossByPath(reader, partsAt(reader, depth + 1), start, syntaxes));
}

/** Whether the checker drops `null` and `undefined` from a union, as it does without `strictNullChecks`. */
export const dropsNullish = ({ checker }: Reader): boolean =>
  checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType());

/** A `null` within an intersection does not count, because that is how `NonNullable` removes it. */
export const isWrittenNull = ({ ts }: Reader, { nodes: [end, other] }: TypeSyntax): boolean =>
  !!end && !other && ts.isLiteralTypeNode(end.node) && end.node.literal.kind === ts.SyntaxKind.NullKeyword;

export const isWrittenUndefined = ({ ts }: Reader, { nodes: [end, other] }: TypeSyntax): boolean =>
  !other && end?.node.kind === ts.SyntaxKind.UndefinedKeyword;

/** A parameter's own `null` means that it is absent, and is not part of its shape. */
export const parameterSyntax = (reader: Reader, { written }: Parameter): TypeSyntax[] =>
  syntaxOf(reader, written).filter((syntax) => !isWrittenNull(reader, syntax));

function branchesOf(reader: Reader, end: Written, depth: number): readonly TypeSyntax[] {
  const { ts } = reader;
  const { node, bindings } = end;
  const within = (inner: TS.TypeNode | undefined): readonly TypeSyntax[] =>
    syntaxOf(reader, inner && { node: inner, bindings }, depth);
  if (ts.isUnionTypeNode(node)) return node.types.flatMap(within);
  if (ts.isIntersectionTypeNode(node)) return intersect(node.types.map(within));
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) return within(node.type);
  if (ts.isNamedTupleMember(node) || ts.isOptionalTypeNode(node) || ts.isRestTypeNode(node)) return within(node.type);
  if (ts.isIndexedAccessTypeNode(node))
    return indexed(reader, within(node.objectType), { node: node.indexType, bindings }, depth);
  if (ts.isConditionalTypeNode(node)) return conditionalSyntax(reader, partsAt(reader, depth), node, bindings);
  const queried = ts.isTypeQueryNode(node) && symbolOf(reader, node.exprName)?.valueDeclaration;
  if (queried && ts.isVariableDeclaration(queried) && queried.type)
    return partsAt(reader, depth).declared(queried, new Map());
  if (queried && 'type' in queried)
    return [{ docs: [], nodes: [end], losses: [lostByTypeof(partsAt(reader, depth), queried)] }];
  const constraint = writtenConstraintType(reader, end);
  if (constraint) return [{ docs: [], nodes: [], constraintTypes: [constraint] }];
  if (!WRAPPERS.has(builtinName(reader, referredBy(reader, node)))) return [{ docs: [], nodes: [end] }];
  return syntaxOf(reader, argumentsOf(end)[0], depth).map((syntax) => ({ isUnwrapped: true, ...syntax }));
}

const partsAt = (reader: Reader, depth: number): SyntaxNavigator => ({
  of: (written) => syntaxOf(reader, written, depth),
  declared(declaration, bindings) {
    const { type: node } = declaration as Partial<TS.PropertySignature>;
    return after([dataDocOf(reader, declaration)], syntaxOf(reader, node && { node, bindings }, depth));
  },
  items: (list) => itemSyntax(reader, list, depth),
  place: (tuple, place) => elementSyntax(reader, tuple, place, depth),
  field: (holder, name) => fieldSyntax(reader, holder, name, depth),
  fieldNames: (holder) => [
    ...new Set(typesOf(reader, holder, depth).flatMap((type) => type.getProperties().map(({ name }) => name))),
  ],
  members(holder, name) {
    const holders = holdersOf(reader, holder, depth);
    const declarations = typesOf(reader, holder, depth).flatMap((type) => type.getProperty(name)?.declarations ?? []);
    return [...new Set(declarations)].map((node) => ({
      node,
      bindings: holders.find((one) => one.node === node.parent)?.bindings ?? new Map(),
    }));
  },
  mapped: (holder, name) => mappedSyntax(reader, holdersOf(reader, holder, depth), name, depth),
  rest(holder) {
    const indexes = typesOf(reader, holder, depth).flatMap((type) => reader.checker.getIndexInfosOfType(type));
    const nodes = [...new Set(indexes.flatMap(({ declaration }) => declaration ?? []))];
    const holders = holdersOf(reader, holder, depth);
    return nodes.flatMap((node) =>
      after([dataDocOf(reader, node)], memberSyntax(reader, [node], holders, undefined, depth)),
    );
  },
});

/** The types that an object's members may come from. */
const typesOf = (reader: Reader, holder: TypeSyntax, depth: number): TS.Type[] => [
  ...holder.nodes.map(({ node }) => reader.checker.getTypeFromTypeNode(node)),
  ...holdersOf(reader, holder, depth).map(({ node }) => reader.checker.getTypeAtLocation(node)),
];

/** `Pet['name']`, `Pair[0]` and `Tags[number]`. */
function indexed(reader: Reader, holders: readonly TypeSyntax[], index: Written, depth: number): readonly TypeSyntax[] {
  const { ts, checker } = reader;
  const written: Written & Partial<MappedKey> = follow(reader, index);
  const { node, name } = written;
  const isTuple = ({ nodes, elements }: TypeSyntax): boolean =>
    !!elements || nodes.some(({ node }) => ts.isTupleTypeNode(node));
  const lookUp = (holder: TypeSyntax): readonly TypeSyntax[] => {
    if (name !== undefined) return fieldSyntax(reader, holder, name, depth);
    return unionMembersOf(checker.getTypeFromTypeNode(node)).flatMap((key) => {
      if (key.isStringLiteral()) return fieldSyntax(reader, holder, key.value, depth);
      if (key.isNumberLiteral() && isTuple(holder)) return elementSyntax(reader, holder, key.value, depth);
      const items = itemSyntax(reader, holder, depth);
      return items === UNWRITTEN ? lostByKey(reader, partsAt(reader, depth), holder, written) : items;
    });
  };
  return holders.flatMap((holder) => [...lookUp(holder), ...lostParts(holder, lookUp)]);
}

function fieldSyntax(reader: Reader, holder: TypeSyntax, name: string, depth: number): readonly TypeSyntax[] {
  const { checker } = reader;
  const holders = holdersOf(reader, holder, depth);
  const [own] = holder.nodes.flatMap(({ node }) => checker.getTypeFromTypeNode(node).getProperty(name) ?? []);
  const field = own ?? holders.flatMap(({ node }) => checker.getTypeAtLocation(node).getProperty(name) ?? [])[0];
  if (!field) return UNWRITTEN;
  const { declarations = [] } = field;
  const docs = declarations.map((declaration) => dataDocOf(reader, declaration));
  return after(docs, memberSyntax(reader, declarations, holders, name, depth));
}

/** The nodes of a list, and of the lists that it maps or extends: `Readonly<Name[]>` has the items of `Name[]`. */
function listNodes(reader: Reader, { nodes }: TypeSyntax, depth: number): Written[] {
  const { ts } = reader;
  const sourcesOf = ({ node, bindings }: Written): Written[] => {
    if (ts.isMappedTypeNode(node))
      return node.type && ts.isIndexedAccessTypeNode(node.type) ? [{ node: node.type.objectType, bindings }] : [];
    const declaration = referredBy(reader, node)?.declarations?.find(ts.isInterfaceDeclaration);
    if (!declaration?.heritageClauses) return [];
    const own = bind(reader, declaration.typeParameters, (node as TS.TypeReferenceNode).typeArguments, bindings);
    return declaration.heritageClauses.flatMap(({ types }) => types.map((base) => ({ node: base, bindings: own })));
  };
  const syntaxes = nodes.flatMap(sourcesOf).flatMap((source) => syntaxOf(reader, source, depth));
  return [...nodes, ...syntaxes.flatMap((syntax) => listNodes(reader, syntax, depth + 1))];
}

/** The syntax of the items of an array or a set, or of the values of a map. */
export function itemSyntax(reader: Reader, syntax: TypeSyntax, depth = 0): readonly TypeSyntax[] {
  const items = listNodes(reader, syntax, depth).flatMap((end) => {
    if (reader.ts.isArrayTypeNode(end.node)) return { node: end.node.elementType, bindings: end.bindings };
    return /^(Readonly)?(Array|Set|Map)$/.test(builtinName(reader, referredBy(reader, end.node)) ?? '')
      ? argumentsOf(end).slice(-1)
      : [];
  });
  return inheritingPart(syntaxOf(reader, items[0], depth), syntax, (whole) => itemSyntax(reader, whole, depth));
}

/** The syntax of one element of a tuple. */
export function elementSyntax(reader: Reader, syntax: TypeSyntax, place: number, depth = 0): readonly TypeSyntax[] {
  if (syntax.elements) return syntax.elements[place] ?? UNWRITTEN;
  const tuple = listNodes(reader, syntax, depth).find(({ node }) => reader.ts.isTupleTypeNode(node));
  const node = (tuple?.node as TS.TupleTypeNode | undefined)?.elements[place];
  const own = syntaxOf(reader, tuple && node && { node, bindings: tuple.bindings }, depth);
  return inheritingPart(own, syntax, (whole) => elementSyntax(reader, whole, place, depth));
}

/** The declarations that an object's members may come from: its own, its bases', and those that a mapped type maps. */
export function holdersOf(reader: Reader, { nodes }: TypeSyntax, depth = 0): MemberHolder[] {
  const { ts } = reader;
  const within = (written: Written): MemberHolder[] =>
    depth > MAX_DEPTH ? [] : syntaxOf(reader, written, depth).flatMap((syntax) => holdersOf(reader, syntax, depth + 1));
  return nodes.flatMap((end): MemberHolder[] => {
    const { node, bindings } = end;
    if (ts.isTypeLiteralNode(node)) return [end];
    if (ts.isMappedTypeNode(node)) {
      const keys = node.typeParameter.constraint;
      const mapped = keys && ts.isTypeOperatorNode(keys) ? [{ node: keys.type, bindings }] : [...bindings.values()];
      return [end, ...mapped.flatMap(within)];
    }
    const declarations = referredBy(reader, node)?.declarations?.filter(
      (one) => ts.isInterfaceDeclaration(one) || ts.isClassLike(one),
    );
    return (declarations ?? []).flatMap((declaration) => {
      const own = bind(reader, declaration.typeParameters, (node as TS.TypeReferenceNode).typeArguments, bindings);
      const bases = declaration.heritageClauses?.flatMap(({ types }) => types) ?? [];
      return [{ node: declaration, bindings: own }, ...bases.flatMap((base) => within({ node: base, bindings: own }))];
    });
  });
}

/** The syntax of a property or an index signature that has these declarations. */
export function memberSyntax(
  reader: Reader,
  declarations: readonly TS.Node[],
  holders: readonly MemberHolder[],
  name: string | undefined,
  depth = 0,
): readonly TypeSyntax[] {
  if (declarations.length === 0) return mappedSyntax(reader, holders, name, depth);
  const parts = declarations.map((node) => declaredSyntax(reader, node, holders, depth).flat());
  // The alternatives of a field that many types of an intersection declare multiply.
  const combinations = parts.reduce((count, { length }) => count * length, 1);
  if (parts.length > 2 && !spend(reader, combinations)) return UNWRITTEN;
  const syntaxes = intersect(parts);
  const overridden = overriddenBy(reader, declarations, holders);
  if (overridden.length === 0) return syntaxes;
  return inheriting(
    syntaxes,
    overridden.map((node) => ({
      docs: [dataDocOf(reader, node)],
      // A base that is reached by two paths is among the holders twice.
      syntaxes: declaredSyntax(reader, node, holders, depth)[0] ?? UNWRITTEN,
    })),
  );
}

/** The keys of a type such as `Record` have no declarations, and their type is the mapped type's own. */
function mappedSyntax(
  reader: Reader,
  holders: readonly MemberHolder[],
  name: string | undefined,
  depth: number,
): readonly TypeSyntax[] {
  const { ts } = reader;
  const all = holders.flatMap(({ node, bindings }) =>
    ts.isMappedTypeNode(node) && node.type ? { node, type: node.type, bindings } : [],
  );
  // A mapped type that only passes fields on, as `Partial` does, may be wrapped around the one that creates them.
  const maker = all.find(({ type }) => !ts.isIndexedAccessTypeNode(type)) ?? all.at(-1);
  if (!maker) return UNWRITTEN;
  const { node, type } = maker;
  const bindings = new Map(maker.bindings);
  if (name !== undefined && !node.nameType) {
    const key: MappedKey = { node, bindings: maker.bindings, syntaxes: UNWRITTEN, name };
    bindings.set(symbolOf(reader, node.typeParameter.name) as TS.Symbol, key);
  }
  return syntaxOf(reader, { node: type, bindings }, depth);
}

/**
 * One result for each time that its type is among the holders: `Partial<Box<A> | Box<B>>` has one declaration under two
 * bindings.
 */
function declaredSyntax(
  reader: Reader,
  declaration: TS.Node,
  holders: readonly MemberHolder[],
  depth: number,
): (readonly TypeSyntax[])[] {
  const { type: node } = declaration as Partial<TS.PropertySignature>;
  const parent = typeThatDeclares(reader, declaration);
  const own = holders.filter((holder) => holder.node === parent).map(({ bindings }) => bindings);
  return (own.length > 0 ? own : [new Map()]).map((bindings) => syntaxOf(reader, node && { node, bindings }, depth));
}
