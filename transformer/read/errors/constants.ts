// The constants that reach an error's constructor, directly or through parameters.
import type TS from 'typescript';
import { symbolOf, unwrap, type Reader } from '../reader.js';
import { evaluate, ifConstant } from '../source/evaluate.js';
import { unionMembersOf } from '../types/declared-types.js';

/** The values that an expression may have. It is empty if they are not known. */
export type Values = readonly (string | number)[];

/** The values of some parameters, by their declarations. */
export type Arguments = ReadonlyMap<TS.Node, Values>;

export const NO_ARGUMENTS: Arguments = new Map();

export const isErrorStatus = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 400 && (value as number) <= 599;

export function valuesOf(reader: Reader, expression: TS.Expression, bound: Arguments): Values {
  const { ts, checker } = reader;
  const node = unwrap(reader, expression);
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isNumericLiteral(node)) return [Number(node.text)];
  if (ts.isConditionalExpression(node)) {
    const branches = [node.whenTrue, node.whenFalse].map((branch) => valuesOf(reader, branch, bound));
    return branches.every(({ length }) => length > 0) ? branches.flat() : [];
  }
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return [];
  const declaration = symbolOf(reader, node)?.valueDeclaration;
  const given = declaration && bound.get(declaration);
  if (given?.length) return given;
  if (!declaration || !ts.isParameter(declaration)) {
    const value = ifConstant(() => evaluate(reader, node));
    if (typeof value === 'string' || typeof value === 'number') return [value];
  }
  return numbersIn(checker.getTypeAtLocation(node));
}

/** The members of a type such as `404 | 410`. A type that has every status, or nearly, tells nothing. */
export function numbersIn(type: TS.Type): number[] {
  const members = unionMembersOf(type);
  const isFew = members.length <= 8;
  return isFew && members.every((member) => member.isNumberLiteral()) ? members.map(({ value }) => value) : [];
}

/** Binds the parameters of a function to the values of a call's arguments, which are unset if the call is not known. */
export function bind(
  reader: Reader,
  { parameters }: TS.SignatureDeclaration,
  given: readonly Values[] | undefined,
): Arguments {
  const bound = new Map<TS.Node, Values>();
  if (!given) return bound;
  for (const [place, parameter] of parameters.entries()) {
    const { initializer } = parameter;
    bound.set(parameter, given[place] ?? (initializer ? valuesOf(reader, initializer, bound) : []));
  }
  return bound;
}

/** The values of each argument. It is unset if a spread hides their places. */
export const argumentsOf = (reader: Reader, list: readonly TS.Expression[], bound: Arguments): Values[] | undefined =>
  list.some(reader.ts.isSpreadElement) ? undefined : list.map((argument) => valuesOf(reader, argument, bound));
