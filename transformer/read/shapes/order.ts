// The checker sorts a union, and the keys of a mapped type, by when it first met each member anywhere in the program. That
// differs from one build to the next, so shapes take their order from the source.
import type TS from 'typescript';
import { relativeName, symbolOf, textOf, type Reader } from '../reader.js';
import { ancestryOf, partsOf } from '../types/declared-types.js';
import type { Alternative } from './alternatives.js';
import { isMapped } from './mapped-source.js';
import { primitiveOf } from './scalars.js';
import type { PresentType } from './shape-context.js';
import type { TypeSyntax } from './type-syntax.js';

type SortKey = readonly (string | number)[];

/** Bounds the search for literals, which may lead into a library's types. */
const MOST_DECLARATIONS = 32;

const LAST = Number.MAX_SAFE_INTEGER;

/** The alternatives of a union as they are written. Those of one computed type follow its declarations. */
export function inWrittenOrder(
  reader: Reader,
  alternatives: readonly Alternative[],
  { syntaxes, declarations }: PresentType,
): readonly Alternative[] {
  const { TypeFlags } = reader.ts;
  // The checker creates these first, so their order is fixed.
  const fixed = TypeFlags.Null | TypeFlags.String | TypeFlags.Number | TypeFlags.BigInt | TypeFlags.BooleanLiteral;
  const others = alternatives.filter(({ type }) => !(type.flags & fixed));
  if (others.length < 2) return alternatives;
  const places = new Map(syntaxes.map((syntax, place) => [syntax, place]));
  const placeOf = ({ syntax }: Alternative): number => places.get(syntax) ?? LAST;
  const isComputed = new Set(others.map(placeOf)).size < others.length;
  const ranks = isComputed ? literalsWithin(reader, [...syntaxes.flatMap(nodesOf), ...declarations]) : undefined;
  const keyOf = (one: Alternative): SortKey => [placeOf(one), ...(ranks ? keyOfType(reader, one.type, ranks) : [])];
  const nameOf = ({ type }: Alternative): string => textOf(reader, type);
  return [...alternatives.filter(({ type }) => type.flags & fixed), ...sortedBy(others, keyOf, nameOf)];
}

function keyOfType(reader: Reader, type: TS.Type, ranks: ReadonlyMap<string, number>): SortKey {
  const primitive = primitiveOf(reader, type);
  if (primitive && !primitive.getSymbol() && (primitive.isStringLiteral() || primitive.isNumberLiteral()))
    return [0, ranks.get(String(primitive.value)) ?? LAST, typeof primitive.value, primitive.value];
  return [1, ...partsOf(primitive ?? type).flatMap((part) => positionOf(reader, part.getSymbol()?.declarations?.[0]))];
}

const positionOf = (reader: Reader, node: TS.Node | undefined): SortKey =>
  node ? [relativeName(reader, node.getSourceFile()), node.pos] : ['', 0];

/** The properties of a type, with each run of mapped ones in the order of their declarations, a subtype's first. */
export function inDeclaredOrder(
  reader: Reader,
  properties: readonly TS.Symbol[],
  syntax: TypeSyntax,
): readonly TS.Symbol[] {
  if (!properties.some((property) => isMapped(reader, property))) return properties;
  const { ts, checker } = reader;
  let ranks: ReadonlyMap<string, number> | undefined;
  function keyOf({ name, declarations: [node] = [] }: TS.Symbol): SortKey {
    if (!node) return [1, (ranks ??= literalsWithin(reader, nodesOf(syntax))).get(name) ?? LAST];
    const holder = ts.isParameter(node) ? node.parent.parent : node.parent;
    const isNamed = ts.isClassLike(holder) || ts.isInterfaceDeclaration(holder);
    return [
      0,
      -Math.max(isNamed ? ancestryOf(reader, checker.getTypeAtLocation(holder)).length : 0, 1),
      ...positionOf(reader, node),
    ];
  }
  const kindOf = (property: TS.Symbol): string =>
    !isMapped(reader, property) ? 'plain' : property.declarations?.length ? 'field' : 'key';
  const runs: TS.Symbol[][] = [];
  for (const [index, property] of properties.entries()) {
    const continues =
      index > 0 && kindOf(property) !== 'plain' && kindOf(property) === kindOf(properties[index - 1] as TS.Symbol);
    if (continues) runs.at(-1)?.push(property);
    else runs.push([property]);
  }
  return runs.flatMap((run) => (run.length > 1 ? sortedBy(run, keyOf, ({ name }) => name) : run));
}

const nodesOf = ({ nodes }: TypeSyntax): TS.Node[] =>
  nodes.flatMap(({ node, bindings }) => [node, ...[...bindings.values()].map((bound) => bound.node)]);

/** Numbers the literals and the names of members in `roots`, and then those in the declarations that these refer to. */
function literalsWithin(reader: Reader, roots: readonly TS.Node[]): Map<string, number> {
  const { ts, program } = reader;
  const [literals, names] = [new Set<string>(), new Set<string>()];
  const reached = new Set(roots);
  const limit = reached.size + MOST_DECLARATIONS;
  function visit(node: TS.Node): void {
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) literals.add(node.text);
    else if (!ts.isIdentifier(node)) return ts.isBlock(node) ? undefined : ts.forEachChild(node, visit);
    else if ((node.parent as TS.NamedDeclaration).name === node && !ts.isPropertyAccessExpression(node.parent))
      names.add(node.text);
    else if (reached.size < limit) {
      const declaration = symbolOf(reader, node)?.declarations?.[0];
      const isOfPlatform = declaration && program.isSourceFileDefaultLibrary(declaration.getSourceFile());
      if (declaration && !isOfPlatform && !ts.isSourceFile(declaration)) reached.add(declaration);
    }
  }
  for (const node of reached) visit(node);
  return new Map([...new Set([...literals, ...names])].map((text, rank) => [text, rank]));
}

/** `nameOf` breaks ties. It is asked only then, as printing a type is slow. */
function sortedBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => SortKey,
  nameOf: (item: Item) => string,
): Item[] {
  const compare = (a: SortKey, b: SortKey): number => {
    const index = a.findIndex((part, place) => part !== b[place]);
    if (index < 0 || index >= b.length) return a.length - b.length;
    return (a[index] as string) < (b[index] as string) ? -1 : 1;
  };
  return items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => compare(a.key, b.key) || compare([nameOf(a.item)], [nameOf(b.item)]))
    .map(({ item }) => item);
}
