import type TS from 'typescript';
import { unsupportedType } from '../../diagnostics/catalogue.js';
import type { ObjectDefinition } from '../../model/shape.js';
import type { Reader } from '../reader.js';
import { referenceTo } from '../source/references.js';
import { ancestryOf, classOrInterface } from '../types/declared-types.js';
import { conversionHint, reportUnsupported, type ShapeContext } from './shape-context.js';

export const isClass = (reader: Reader, type: TS.Type): boolean => classOrInterface(reader, type)?.isClass() ?? false;

/** How input becomes an instance of `type`, if that is a class which generated code can import. */
export function classOf(reader: Reader, type: TS.Type, context: ShapeContext): ObjectDefinition['class'] {
  if (!isClass(reader, type)) return undefined;
  const { name } = type.symbol;
  const reference = referenceTo(reader, type.symbol);
  if (!reference) {
    if (!isOnlyFields(reader, type))
      reader.report(unsupportedType.unreachableClass(context.location, context.subject(), name, context.use?.()));
    return undefined;
  }
  const isConstructed = needsNoArguments(reader, type.symbol);
  if (!isConstructed && type.getProperties().some((property) => property.name.startsWith('#'))) {
    const fix = conversionHint(context, 'an interface', name);
    reportUnsupported(reader, context, `${name} has #private members, and its constructor needs arguments`, fix);
  }
  return { reference, isConstructed };
}

/** Whether a plain object can stand in for an instance. */
function isOnlyFields(reader: Reader, type: TS.Type): boolean {
  const { ts } = reader;
  return ancestryOf(reader, type)
    .flatMap(({ declarations = [] }) => declarations.filter(ts.isClassLike))
    .flatMap((node) => [...node.members])
    .every(
      (member) => ts.isConstructorDeclaration(member) || (ts.isPropertyDeclaration(member) && !member.initializer),
    );
}

function needsNoArguments({ ts, checker }: Reader, symbol: TS.Symbol): boolean {
  const isOptional = ({ valueDeclaration: node }: TS.Symbol): boolean =>
    !!node && ts.isParameter(node) && checker.isOptionalParameter(node);
  return checker
    .getTypeOfSymbol(symbol)
    .getConstructSignatures()
    .some(({ parameters }) => parameters.every(isOptional));
}
