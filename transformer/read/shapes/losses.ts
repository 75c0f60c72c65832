import type TS from 'typescript';
import type { Reader } from '../reader.js';
import { follow, referredBy, type Bindings, type Written } from '../types/markers.js';
import { argumentsOf, type Loss, type Parts, type Reading } from './reading.js';

// Where the walk of written types gives up, it records a loss: the types that the value may have come from. No
// constraint is taken from those, as it might be the wrong one. A loss only decides whether the build warns.

const lost = (loss: Loss): Reading[] => [{ docs: [], ends: [], losses: [loss] }];

/** If the walk has given up on a type, it has given up on that type's fields and items too. */
export const lostParts = ({ losses = [] }: Reading, partOf: (whole: Reading) => readonly Reading[]): Reading[] =>
  losses.flatMap((loss) => lost({ ...loss, sources: () => loss.sources().flatMap((source) => [...partOf(source)]) }));

/** `T[K]`, where only the checker knows `K`. */
export function lostByKey(reader: Reader, parts: Parts, holder: Reading, key: Written): Reading[] {
  const { ts } = reader;
  const isEveryKey = ts.isTypeOperatorNode(key.node);
  // `Scores[string]` names no field.
  const isIndex = reader.checker.getTypeFromTypeNode(key.node).flags & (ts.TypeFlags.String | ts.TypeFlags.Number);
  const mapped = referredBy(reader, key.node)?.declarations?.[0]?.parent;
  // A mapped type that keeps its keys leaves only those of an index signature unknown.
  const isRest = mapped !== undefined && ts.isMappedTypeNode(mapped) && !mapped.nameType;
  const sources = (): Reading[] => {
    const all = isRest || isIndex ? [] : parts.fieldNames(holder);
    const words = isEveryKey ? [] : literalsIn(reader, key).flatMap(stepsOf);
    const tuple = holder.ends.map(({ node }) => node).find(ts.isTupleTypeNode);
    const places = isRest ? [] : (tuple?.elements ?? []).flatMap((_, place) => parts.place(holder, place));
    const named = all.filter((name) => words.includes(name));
    const names = named.length > 0 ? named : all;
    if (holder.ends.some(({ node }) => ts.isMappedTypeNode(node)))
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
  parts: Parts,
  start: Written,
  readings: readonly Reading[],
): readonly Reading[] {
  const [root, second] = argumentsOf(start);
  if (!root || !second || readings.every(({ ends }) => ends.length > 0)) return readings;
  const steps = pathIn(reader, second);
  if (steps.length === 0) return readings;
  const within = readings.flatMap(({ losses = [] }) => losses);
  const partAt = (holder: Reading, step: string): readonly Reading[] =>
    /^\d+$/.test(step) ? [...parts.items(holder), ...parts.place(holder, Number(step))] : parts.field(holder, step);
  const sources = (): readonly Reading[] => {
    const found = steps.reduce((holders, step) => holders.flatMap((holder) => partAt(holder, step)), parts.of(root));
    return found.some(({ ends }) => ends.length > 0) ? found : within.flatMap((loss) => loss.sources());
  };
  return [
    ...readings.map(({ losses, ...reading }) => reading),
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
export const lostByTypeof = (parts: Parts, declaration: TS.Node): Loss => ({
  through: 'typeof',
  isCertain: true,
  sources: () => parts.declared(declaration, new Map()),
});

/** The loss for a conditional type that could not be decided, so that a branch was left out. */
export function lostByCondition(
  reader: Reader,
  node: TS.ConditionalTypeNode,
  bindings: Bindings,
  branchFor: (outcome: boolean) => readonly Reading[],
): Reading[] {
  const sources = (): Reading[] => possibleOutcomes(reader, node, bindings).flatMap(branchFor);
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
  parts: Parts,
  pattern: TS.Node,
  infer: TS.InferTypeNode,
  checked: readonly Reading[],
): Reading[] {
  const way: TS.Node[] = [];
  for (let node: TS.Node = infer; node !== pattern; node = node.parent) way.unshift(node);
  const descend = (readings: readonly Reading[], step: TS.Node): readonly Reading[] =>
    readings.flatMap((reading) => {
      const partOf = (whole: Reading): readonly Reading[] => partFor(reader, parts, whole, step);
      return [...partOf(reading), ...lostParts(reading, partOf)];
    });
  const isPartOfText = way.some(reader.ts.isTemplateLiteralTypeSpan);
  return lost({ through: 'infer', isCertain: false, isPartOfText, sources: () => way.reduce(descend, checked) });
}

/** The part of `whole` that has the position that `step` has in its parent. */
function partFor(reader: Reader, parts: Parts, whole: Reading, step: TS.Node): readonly Reading[] {
  const { ts } = reader;
  const { parent } = step;
  if (ts.isTupleTypeNode(parent)) return placesFor(reader, parts, whole, parent, step as TS.TypeNode);
  if (ts.isArrayTypeNode(parent)) return parts.items(whole);
  if (ts.isTypeReferenceNode(parent) && !whole.isUnwrapped) {
    const at = parent.typeArguments?.indexOf(step as TS.TypeNode) ?? 0;
    return whole.ends.flatMap((end) => argumentsOf(end).slice(at, at + 1)).flatMap((argument) => parts.of(argument));
  }
  if (ts.isMethodSignature(step) || ts.isPropertySignature(step)) {
    const name = step.name.getText();
    const methods = parts.members(whole, name).filter(({ node }) => ts.isFunctionLike(node));
    return methods.length > 0 ? [{ docs: [], ends: methods as Written[] }] : parts.field(whole, name);
  }
  if (!ts.isFunctionLike(parent)) return [whole];
  return whole.ends.flatMap(({ node, bindings }) => {
    if (!ts.isFunctionLike(node)) return [];
    if (!ts.isParameter(step)) return node.type ? parts.of({ node: node.type, bindings }) : [];
    const places = node.parameters.slice(parent.parameters.indexOf(step)).map((one) => parts.declared(one, bindings));
    return step.dotDotDotToken ? [{ docs: [], ends: [], places }] : (places[0] ?? []);
  });
}

function placesFor(
  reader: Reader,
  parts: Parts,
  whole: Reading,
  { elements }: TS.TupleTypeNode,
  step: TS.TypeNode,
): readonly Reading[] {
  const { ts } = reader;
  const tuple = whole.ends.map(({ node }) => node).find(ts.isTupleTypeNode);
  const length = whole.places?.length ?? tuple?.elements.length ?? 0;
  const places = Array.from({ length }, (_, place) => parts.place(whole, place));
  const rest = elements.findIndex(
    (one) => ts.isRestTypeNode(one) || (ts.isNamedTupleMember(one) && one.dotDotDotToken),
  );
  const at = elements.indexOf(step);
  const fromEnd = length - (elements.length - at);
  if (at === rest) return [{ docs: [], ends: [], places: places.slice(at, fromEnd + 1) }];
  return places[rest >= 0 && at > rest ? fromEnd : at] ?? [];
}
