import type TS from 'typescript';
import type { Reader } from '../reader.js';
import { follow, referredBy, type Bindings, type Written } from '../types/markers.js';
import { argumentsOf, type Loss, type SyntaxNavigator, type TypeSyntax } from './type-syntax.js';

// Where the walk of written types gives up, it records a loss: the types that the value may have come from. No
// constraint is taken from those, as it might be the wrong one. A loss only decides whether the build warns.

const lost = (loss: Loss): TypeSyntax[] => [{ docs: [], nodes: [], losses: [loss] }];

/** If the walk has given up on a type, it has given up on that type's fields and items too. */
export const lostParts = (
  { losses = [] }: TypeSyntax,
  partOf: (whole: TypeSyntax) => readonly TypeSyntax[],
): TypeSyntax[] =>
  losses.flatMap((loss) => lost({ ...loss, sources: () => loss.sources().flatMap((source) => [...partOf(source)]) }));

/** `T[K]`, where only the checker knows `K`. */
export function lostByKey(reader: Reader, parts: SyntaxNavigator, holder: TypeSyntax, key: Written): TypeSyntax[] {
  const { ts } = reader;
  const isEveryKey = ts.isTypeOperatorNode(key.node);
  // `Scores[string]` names no field.
  const isIndex = reader.checker.getTypeFromTypeNode(key.node).flags & (ts.TypeFlags.String | ts.TypeFlags.Number);
  const mapped = referredBy(reader, key.node)?.declarations?.[0]?.parent;
  // A mapped type that keeps its keys leaves only those of an index signature unknown.
  const isRest = mapped !== undefined && ts.isMappedTypeNode(mapped) && !mapped.nameType;
  const sources = (): TypeSyntax[] => {
    const all = isRest || isIndex ? [] : parts.fieldNames(holder);
    const words = isEveryKey ? [] : literalsIn(reader, key).flatMap(stepsOf);
    const tuple = holder.nodes.map(({ node }) => node).find(ts.isTupleTypeNode);
    const places = isRest ? [] : (tuple?.elements ?? []).flatMap((_, place) => parts.place(holder, place));
    const named = all.filter((name) => words.includes(name));
    const names = named.length > 0 ? named : all;
    if (holder.nodes.some(({ node }) => ts.isMappedTypeNode(node)))
      return (names.length > 0 ? names : [undefined]).flatMap((name) => parts.mapped(holder, name));
    return [...names.flatMap((name) => parts.field(holder, name)), ...parts.rest(holder), ...places];
  };
  return lost({ through: 'a computed key', isCertain: isEveryKey, sources });
}

const stepsOf = (path: string): string[] => path.split(/[.[\]]/).filter(Boolean);

/** The string literals that a type is computed from. */
function literalsIn(reader: Reader, { node, bindings }: Written, seen = new Set<TS.Node>()): string[] {
  const { ts } = reader;
  if (seen.has(node)) return [];
  seen.add(node);
  const own: string[] = [];
  const visit = (child: TS.Node): void =>
    void (ts.isStringLiteral(child) ? own.push(child.text) : child.forEachChild(visit));
  visit(node);
  return [...own, ...[...bindings.values()].flatMap((argument) => literalsIn(reader, argument, seen))];
}

/**
 * Takes the syntax of a type such as `Get<Pet, 'owner.name'>`. If the walk has given up within it, the path identifies
 * what is lost better than the losses that the walk recorded.
 */
export function withLossByPath(
  reader: Reader,
  parts: SyntaxNavigator,
  start: Written,
  syntaxes: readonly TypeSyntax[],
): readonly TypeSyntax[] {
  const [root, second] = argumentsOf(start);
  if (!root || !second || syntaxes.every(({ nodes }) => nodes.length > 0)) return syntaxes;
  const steps = pathIn(reader, second);
  if (steps.length === 0) return syntaxes;
  const within = syntaxes.flatMap(({ losses = [] }) => losses);
  const partAt = (holder: TypeSyntax, step: string): readonly TypeSyntax[] =>
    /^\d+$/.test(step) ? [...parts.items(holder), ...parts.place(holder, Number(step))] : parts.field(holder, step);
  const sources = (): readonly TypeSyntax[] => {
    const found = steps.reduce((holders, step) => holders.flatMap((holder) => partAt(holder, step)), parts.of(root));
    return found.some(({ nodes }) => nodes.length > 0) ? found : within.flatMap((loss) => loss.sources());
  };
  return [
    ...syntaxes.map(({ losses, ...syntax }) => syntax),
    ...lost({ through: 'a computed key', isCertain: false, sources }),
  ];
}

function pathIn(reader: Reader, written: Written): string[] {
  const { ts } = reader;
  const { node, bindings } = follow(reader, written);
  if (ts.isTupleTypeNode(node)) return node.elements.flatMap((step) => pathIn(reader, { node: step, bindings }));
  return ts.isLiteralTypeNode(node) && ts.isStringLiteral(node.literal) ? stepsOf(node.literal.text) : [];
}

/** `typeof pet.name`. */
export const lostByTypeof = (parts: SyntaxNavigator, declaration: TS.Node): Loss => ({
  through: 'typeof',
  isCertain: true,
  sources: () => parts.declared(declaration, new Map()),
});

/** The loss for a conditional type that could not be decided, so that a branch was left out. */
export function lostByCondition(
  reader: Reader,
  node: TS.ConditionalTypeNode,
  bindings: Bindings,
  branchFor: (outcome: boolean) => readonly TypeSyntax[],
): TypeSyntax[] {
  const sources = (): TypeSyntax[] => possibleOutcomes(reader, node, bindings).flatMap(branchFor);
  return lost({ through: 'a conditional type', isCertain: false, sources });
}

/** The checker can rule a branch out if it knows both sides, or if the checked type lacks what the pattern is made of. */
function possibleOutcomes(reader: Reader, node: TS.ConditionalTypeNode, bindings: Bindings): boolean[] {
  const { ts, checker } = reader;
  const isOpen = (part: TS.Node): boolean =>
    ts.isInferTypeNode(part) ||
    Boolean(ts.isTypeNode(part) && (referredBy(reader, part)?.flags ?? 0) & ts.SymbolFlags.TypeParameter) ||
    part.forEachChild(isOpen) === true;
  const checked = follow(reader, { node: node.checkType, bindings }).node;
  const pattern = follow(reader, { node: node.extendsType, bindings }).node;
  const [type, wanted] = [checker.getTypeFromTypeNode(checked), checker.getTypeFromTypeNode(pattern)];
  if (isOpen(checked) || type.flags & ts.TypeFlags.Any) return [true, false];
  const isDistributed = type.isUnion() && bindings.has(referredBy(reader, node.checkType) as TS.Symbol);
  const outcomesFor = (member: TS.Type): boolean[] => {
    if (!isOpen(pattern)) return [checker.isTypeAssignableTo(member, wanted)];
    const isCallable = (one: TS.Type): boolean => one.getCallSignatures().length > 0;
    const isThenable = (one: TS.Type): boolean => one.getProperty('then') !== undefined;
    const kind = [isCallable, isThenable].find((test) => test(wanted));
    return kind ? [kind(member)] : [true, false];
  };
  return [...new Set((isDistributed ? type.types : [type]).flatMap(outcomesFor))];
}

/** The loss for an `infer` within `pattern` for which no matching part of `checked` was found. */
export function lostByInfer(
  reader: Reader,
  parts: SyntaxNavigator,
  pattern: TS.Node,
  infer: TS.InferTypeNode,
  checked: readonly TypeSyntax[],
): TypeSyntax[] {
  const way: TS.Node[] = [];
  for (let node: TS.Node = infer; node !== pattern; node = node.parent) way.unshift(node);
  const descend = (syntaxes: readonly TypeSyntax[], step: TS.Node): readonly TypeSyntax[] =>
    syntaxes.flatMap((syntax) => {
      const partOf = (whole: TypeSyntax): readonly TypeSyntax[] => partFor(reader, parts, whole, step);
      return [...partOf(syntax), ...lostParts(syntax, partOf)];
    });
  const isPartOfText = way.some(reader.ts.isTemplateLiteralTypeSpan);
  return lost({ through: 'infer', isCertain: false, isPartOfText, sources: () => way.reduce(descend, checked) });
}

/** The part of `whole` that has the position that `step` has in its parent. */
function partFor(reader: Reader, parts: SyntaxNavigator, whole: TypeSyntax, step: TS.Node): readonly TypeSyntax[] {
  const { ts } = reader;
  const { parent } = step;
  if (ts.isTupleTypeNode(parent)) return placesFor(reader, parts, whole, parent, step as TS.TypeNode);
  if (ts.isArrayTypeNode(parent)) return parts.items(whole);
  if (ts.isTypeReferenceNode(parent) && !whole.isUnwrapped) {
    const at = parent.typeArguments?.indexOf(step as TS.TypeNode) ?? 0;
    return whole.nodes.flatMap((end) => argumentsOf(end).slice(at, at + 1)).flatMap((argument) => parts.of(argument));
  }
  if (ts.isMethodSignature(step) || ts.isPropertySignature(step)) {
    const name = step.name.getText();
    const methods = parts.members(whole, name).filter(({ node }) => ts.isFunctionLike(node));
    return methods.length > 0 ? [{ docs: [], nodes: methods as Written[] }] : parts.field(whole, name);
  }
  if (!ts.isFunctionLike(parent)) return [whole];
  return whole.nodes.flatMap(({ node, bindings }) => {
    if (!ts.isFunctionLike(node)) return [];
    if (!ts.isParameter(step)) return node.type ? parts.of({ node: node.type, bindings }) : [];
    const places = node.parameters.slice(parent.parameters.indexOf(step)).map((one) => parts.declared(one, bindings));
    return step.dotDotDotToken ? [{ docs: [], nodes: [], elements: places }] : (places[0] ?? []);
  });
}

function placesFor(
  reader: Reader,
  parts: SyntaxNavigator,
  whole: TypeSyntax,
  { elements }: TS.TupleTypeNode,
  step: TS.TypeNode,
): readonly TypeSyntax[] {
  const { ts } = reader;
  const tuple = whole.nodes.map(({ node }) => node).find(ts.isTupleTypeNode);
  const length = whole.elements?.length ?? tuple?.elements.length ?? 0;
  const places = Array.from({ length }, (_, place) => parts.place(whole, place));
  const rest = elements.findIndex(
    (one) => ts.isRestTypeNode(one) || (ts.isNamedTupleMember(one) && one.dotDotDotToken),
  );
  const at = elements.indexOf(step);
  const fromEnd = length - (elements.length - at);
  if (at === rest) return [{ docs: [], nodes: [], elements: places.slice(at, fromEnd + 1) }];
  return places[rest >= 0 && at > rest ? fromEnd : at] ?? [];
}
