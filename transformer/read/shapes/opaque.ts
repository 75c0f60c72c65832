import type TS from 'typescript';
import { opaqueType } from '../../diagnostics/catalogue.js';
import { hasModifier, perReader, memoized, type Reader } from '../reader.js';
import { builtinName } from '../types/builtins.js';
import { ancestryOf, unionMembersOf } from '../types/declared-types.js';
import { conversionHint, isInput, type ShapeContext } from './shape-context.js';
import { hasScalarJson, jsonTypeOf } from './to-json.js';

/** A data class may have a helper method or two. */
const MIN_METHODS = 3;

/** A page or an entity whose fields are all data may have this many methods for each. */
const MAX_METHODS_PER_FIELD = 2;

/** The types that have been reported. The types of their fields are not reported again. */
const reported = perReader(() => new Set<TS.Symbol | undefined>());

/** Reports a library's object that would be read or written field by field, though its fields are only internal state. */
export function reportIfOpaque(reader: Reader, type: TS.Type, context: ShapeContext): void {
  if (context.direction === 'described' || !isOpaque(reader, type, context)) return;
  if (context.holders?.some((holder) => reported(reader).has(holder))) return;
  reported(reader).add(type.getSymbol() ?? type.aliasSymbol);
  const { location, subject, use } = context;
  const text = reader.checker.typeToString(type);
  reader.report(
    isInput(context)
      ? opaqueType.input(location, subject(), text, use?.(), conversionHint(context, 'a string or plain data', text))
      : opaqueType.result(location, subject(), text, use?.()),
  );
}

function isOpaque(reader: Reader, type: TS.Type, context: ShapeContext): boolean {
  // In input, an interface with methods is already an error, so only classes count.
  const theirs = ancestryOf(reader, type).filter(
    (symbol) => isFromPackage(reader, symbol) && (!isInput(context) || symbol.flags & reader.ts.SymbolFlags.Class),
  );
  if (theirs.length === 0) return false;
  // It is sent as a scalar, so that is what a client would send back.
  if (isInput(context) && hasScalarJson(reader, type)) return true;
  const { fields, methods } = membersOf(reader, type);
  if (fields.length === 0) return methods.length > 0 && reader.checker.getIndexInfosOfType(type).length === 0;
  // A base class with nothing but methods, such as an active record's, adds nothing to the JSON.
  return theirs.some((symbol) => {
    const isOwn = ({ declarations = [] }: TS.Symbol): boolean =>
      declarations.some(({ parent }) => symbol.declarations?.includes(parent as TS.Declaration));
    const [ownFields, { length: methodCount }] = [fields.filter(isOwn), methods.filter(isOwn)];
    if (ownFields.length === 0 || methodCount < MIN_METHODS || methodCount <= ownFields.length) return false;
    return methodCount > MAX_METHODS_PER_FIELD * ownFields.length || ownFields.some((one) => holdsNoData(reader, one));
  });
}

/** Whether a field holds a package's object with methods and no `toJSON`, as the `source` of an observable does. */
function holdsNoData(reader: Reader, field: TS.Symbol): boolean {
  return unionMembersOf(reader.checker.getTypeOfSymbol(field)).some(
    (type) =>
      isFromPackage(reader, type.getSymbol()) &&
      !jsonTypeOf(reader, type) &&
      membersOf(reader, type).methods.length > 0,
  );
}

/** The public members, without those that any class of data may have for its own conversion. */
const membersOf = memoized((reader, type: TS.Type): Record<'fields' | 'methods', TS.Symbol[]> => {
  const { ts, checker } = reader;
  const members = type
    .getProperties()
    .filter(({ name }) => !/^(#|__@|(toJSON|toString|valueOf|equals|clone)$)/.test(name))
    .filter(
      ({ declarations = [] }) =>
        !declarations.some((node) => hasModifier(reader, node, ts.ModifierFlags.NonPublicAccessibilityModifier)),
    );
  const isMethod = (member: TS.Symbol): boolean =>
    checker.getNonNullableType(checker.getTypeOfSymbol(member)).getCallSignatures().length > 0;
  return { fields: members.filter((member) => !isMethod(member)), methods: members.filter(isMethod) };
});

/** Whether a package declares it, and not the project, the platform or Prewire. */
export const isFromPackage = memoized((reader, symbol: TS.Symbol | undefined): boolean => {
  const { ts, program } = reader;
  const isAmbientModule = (node: TS.Node): boolean => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name);
  const isTheirs = (node: TS.Node): boolean =>
    program.isSourceFileFromExternalLibrary(node.getSourceFile()) || !!ts.findAncestor(node, isAmbientModule);
  return !!symbol?.declarations?.some(isTheirs) && !builtinName(reader, symbol);
});
