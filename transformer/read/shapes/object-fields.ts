import type TS from 'typescript';
import { membersOf, type Field, type ObjectDefinition, type Shape } from '../../model/shape.js';
import { reportIdleOnField } from '../idle/fields.js';
import { hasModifier, locate, memoized, textOf, type Reader } from '../reader.js';
import { partsOf, typeArgumentsOf, unionMembersOf } from '../types/declared-types.js';
import { indexSignaturesOf } from '../types/mixins.js';
import { defaultOf } from '../types/parameters.js';
import { isMarkerProperty } from './constraint-types.js';
import { reportStrayConstraints } from './constraints.js';
import { isClass } from './input-classes.js';
import { isMapped, signaturesOf } from './mapped-source.js';
import { mayMake, templatesOf, type Templates } from './mapped-types.js';
import { inDeclaredOrder } from './order.js';
import { apiDocIn } from './api-doc.js';
import type { TypeSyntax } from './type-syntax.js';
import { patternOf } from './scalars.js';
import { isInput, reportUnsupported, type ShapeContext, type Walk } from './shape-context.js';
import { rejectsNull, strictField, takesNull } from './strict-types.js';
import { unite } from './unite.js';
import { dataDocOf } from './stripped-comments.js';
import { reportContradicted } from './unknown-constraints.js';
import { reportNotOnValue } from './value-constraints.js';
import {
  dropsNullish,
  holdersOf,
  isWrittenNull,
  isWrittenUndefined,
  itemSyntax,
  memberSyntax,
  type MemberHolder,
} from './written.js';

/** An object type whose members are being read. */
export interface ObjectContext {
  readonly type: TS.Type;
  readonly syntax: TypeSyntax;
  readonly context: ShapeContext;
  readonly definition: ObjectDefinition;
}

export function fieldsOf({ reader, shapeOf }: Walk, owner: ObjectContext): Field[] {
  const { checker } = reader;
  const holders = holdersOf(reader, owner.syntax);
  const templates = templatesOf(reader, owner.syntax);
  const all = inDeclaredOrder(reader, checker.getPropertiesOfType(owner.type), owner.syntax);
  const properties = all.filter((property) => isData(reader, property, owner));
  // Private members are listed as `never`, because an index signature would otherwise send them too.
  const isOpen = !isInput(owner.context) && indexSignaturesOf(reader, owner.type).length > 0;
  const withheld = (isOpen ? all : [])
    .filter(
      (property) =>
        !properties.includes(property) && !/^(#|__@)/.test(property.name) && !isMarkerProperty(property.name),
    )
    .map(({ name }): Field => ({ name, shape: { kind: 'never' }, optional: true, apiDoc: {} }));
  const fields = properties.map((property): Field => {
    const { name } = property;
    const { declarations, syntaxes: written } = writtenFor(reader, property, holders, templates);
    for (const node of declarations) reportStrayConstraints(reader, node);
    for (const node of declarations) reportIdleOnField(reader, node, owner.context.direction);
    const docs = declarations.map((node) => dataDocOf(reader, node));
    const isChanged = isChangedByMapping(reader, property, declarations[0]);
    const context = contextWithin(reader, owner, name, declarations[0]);
    const syntaxes = withoutRemovedNull(reader, written, holders, context);
    const type = checker.getTypeOfSymbol(property);
    const checked = shapeOf({ type, syntaxes, docs, declarations, isChanged }, context);
    const shape = hasLostNull(reader, property, declarations, context) ? orNull(reader, checked, type) : checked;
    const initializer = owner.definition.class?.isConstructed
      ? (declarations[0] as Partial<TS.PropertyDeclaration> | undefined)?.initializer
      : undefined;
    const ofAlias = shape.kind !== 'object' && syntaxes.length === 1 ? (syntaxes[0]?.docs ?? []) : [];
    const optional = initializer !== undefined || mayBeAbsent(reader, property, syntaxes);
    // A mapped type, such as `Partial`, contradicts the comment on purpose.
    if (isInput(owner.context) && !isMapped(reader, property) && docs.some(({ tags }) => tags.length > 0)) {
      const isNullable = membersOf(shape).some(
        (one) => one.kind === 'unknown' || (one.kind === 'enum' && one.values.includes(null)),
      );
      reportContradicted(reader, docs, optional, isNullable);
    }
    return {
      name,
      shape,
      optional,
      apiDoc: { ...defaultOf(reader, initializer), ...apiDocIn([...docs, ...ofAlias]) },
    };
  });
  return [...fields, ...withheld];
}

/**
 * The strict checker is slow, so it is asked only about a field that a library has computed. The user's own `null` is
 * in the syntax.
 */
function hasLostNull(
  reader: Reader,
  property: TS.Symbol,
  declarations: readonly TS.Node[],
  { strict }: ShapeContext,
): boolean {
  if (!strict || !(property.flags & reader.ts.SymbolFlags.Transient)) return false;
  const isWritten = (node: TS.Node): boolean =>
    'type' in node && !!node.type && !node.getSourceFile().isDeclarationFile;
  return !declarations.some(isWritten) && takesNull(reader, strict);
}

/** A mapped type's template, such as `NonNullable<T[K]>`, may remove the `null` that is written for a field. */
function withoutRemovedNull(
  reader: Reader,
  syntaxes: readonly TypeSyntax[],
  holders: readonly MemberHolder[],
  { strict }: ShapeContext,
): readonly TypeSyntax[] {
  const { ts } = reader;
  const computes = ({ node }: MemberHolder): boolean =>
    ts.isMappedTypeNode(node) && !!node.type && !ts.isIndexedAccessTypeNode(node.type);
  if (!strict || !holders.some(computes)) return syntaxes;
  const others = syntaxes.filter((syntax) => !isWrittenNull(reader, syntax));
  return others.length < syntaxes.length && rejectsNull(reader, strict) ? others : syntaxes;
}

const orNull = (reader: Reader, shape: Shape, type: TS.Type): Shape =>
  unite([shape, { kind: 'enum', values: [null] }], undefined, () => `${textOf(reader, type)} | null`);

/** The declarations whose comments apply to a property, and the syntax of its type. */
function writtenFor(
  reader: Reader,
  property: TS.Symbol,
  holders: readonly MemberHolder[],
  { replacing, nulls }: Templates,
): { declarations: readonly TS.Declaration[]; syntaxes: readonly TypeSyntax[] } {
  // A mapped type that renames a property leaves it no declarations of its own.
  const declarations =
    property.declarations ?? reader.checker.getRootSymbols(property).flatMap((root) => root.declarations ?? []);
  if (replacing) return { declarations: [], syntaxes: [...replacing, ...nulls] };
  const sources =
    declarations.length > 0 ? holders : holders.filter((holder) => mayMake(reader, holder, property.name));
  return { declarations, syntaxes: [...memberSyntax(reader, declarations, sources, property.name), ...nulls] };
}

/** What an index signature covers. */
export function restOf({ reader, shapeOf }: Walk, owner: ObjectContext): ObjectDefinition['rest'] {
  const { ts } = reader;
  const indexes = indexSignaturesOf(reader, owner.type).filter(
    ({ keyType }) => !(keyType.flags & ts.TypeFlags.ESSymbol),
  );
  const index = indexes.find(({ keyType }) => keyType.flags & ts.TypeFlags.String) ?? indexes[0];
  if (!index) return undefined;
  const takesEveryName = Boolean(index.keyType.flags & ts.TypeFlags.String);
  const coversAll = indexes.every((other) => other === index || (takesEveryName && other.type === index.type));
  if (isInput(owner.context) && !coversAll)
    reportUnsupported(
      reader,
      owner.context,
      'its index signatures differ',
      'Keep one, with a union as its type if need be.',
    );
  const { type, keyType, declaration } = index;
  reportNotOnValue(reader, keyType, 'on a key', owner.context);
  const nodes = declaration ? [declaration] : [];
  const syntaxes = memberSyntax(reader, nodes, holdersOf(reader, owner.syntax), undefined);
  const docs = nodes.map((node) => dataDocOf(reader, node));
  return {
    shape: shapeOf({ type, syntaxes, docs }, contextWithin(reader, owner, undefined, declaration)),
    names: patternOf(reader, partsOf(keyType)[0] as TS.Type),
  };
}

/** What a `Map` holds. */
export function entriesOf({ reader, shapeOf }: Walk, owner: ObjectContext): ObjectDefinition['rest'] {
  const [keyType, type] = typeArgumentsOf(reader, owner.type);
  if (!keyType || !type) return undefined;
  const context = contextWithin(reader, owner, undefined, undefined);
  reportNotOnValue(reader, keyType, 'on a key', owner.context);
  if (isInput(context) && !partsOf(keyType).some(({ flags }) => flags & reader.ts.TypeFlags.String))
    reportUnsupported(
      reader,
      owner.context,
      `the keys of ${context.direction === 'setting' ? 'settings' : 'a JSON object'} are strings`,
      'Use Map<string, …> or a Record.',
    );
  return { shape: shapeOf({ type, syntaxes: itemSyntax(reader, owner.syntax) }, context), names: undefined };
}

/** The context for a field or, without one, for the values under all other names. */
function contextWithin(
  reader: Reader,
  { type, context, definition }: ObjectContext,
  field?: string,
  declaration?: TS.Declaration,
): ShapeContext {
  const isOwn = declaration && !declaration.getSourceFile().isDeclarationFile;
  return {
    direction: context.direction,
    isArgument: context.isArgument,
    body: context.body,
    holders: context.holders ?? [],
    strict: context.strict && strictField(reader, context.strict, field),
    subject: () => `${field === undefined ? 'The values' : `Field '${field}'`} of ${reader.checker.typeToString(type)}`,
    location: isOwn ? locate(reader, (declaration as TS.NamedDeclaration).name ?? declaration) : context.location,
    use: context.use ?? (() => context.subject().replace(/^./, (first) => first.toLowerCase())),
    hint: `${definition.name ?? ''} ${field ?? 'entry'}`.trim(),
  };
}

function isData(reader: Reader, property: TS.Symbol, { type, context }: ObjectContext): boolean {
  const { ts, checker } = reader;
  const { name, flags, declarations = [] } = property;
  if (name.startsWith('__@') || name.startsWith('#') || name === '__proto__' || isMarkerProperty(name)) return false;
  if (declarations.some((node) => hasModifier(reader, node, ts.ModifierFlags.NonPublicAccessibilityModifier)))
    return false;
  // An error's stack and cause are for the log.
  const isOfError = (node: TS.Node): boolean => reader.program.isSourceFileDefaultLibrary(node.getSourceFile());
  if ((name === 'stack' || name === 'cause') && declarations.some(isOfError)) return false;
  const accessor = isInput(context) ? ts.SymbolFlags.SetAccessor : ts.SymbolFlags.GetAccessor;
  if (flags & ts.SymbolFlags.Accessor && !(flags & accessor)) return false;
  // An instance of a class has its methods anyway. In any other input type, a function is kept so that it is reported.
  const isFunction =
    Boolean(flags & ts.SymbolFlags.Method) ||
    (isInput(context) ? isCallable : isFunctionAtRunTime)(reader, checker.getTypeOfSymbol(property));
  return !isFunction || (isInput(context) && !isClass(reader, type));
}

const isCallable = memoized(
  ({ checker }, type: TS.Type) => checker.getNonNullableType(type).getCallSignatures().length > 0,
);

const isFunctionAtRunTime = memoized((reader, type: TS.Type) => signaturesOf(reader, type).length > 0);

function mayBeAbsent(reader: Reader, property: TS.Symbol, syntaxes: readonly TypeSyntax[]): boolean {
  const { ts, checker } = reader;
  if (property.flags & ts.SymbolFlags.Optional) return true;
  const type = checker.getTypeOfSymbol(property);
  const takesUndefined = ts.TypeFlags.VoidLike | ts.TypeFlags.Unknown | ts.TypeFlags.Any;
  if (unionMembersOf(type).some(({ flags }) => flags & takesUndefined)) return true;
  // Without `strictNullChecks`, `undefined` exists only in the syntax.
  return (
    dropsNullish(reader) && !isMapped(reader, property) && syntaxes.some((syntax) => isWrittenUndefined(reader, syntax))
  );
}

function isChangedByMapping(reader: Reader, property: TS.Symbol, declaration: TS.Node | undefined): boolean {
  const { checker } = reader;
  return (
    isMapped(reader, property) &&
    !!declaration &&
    checker.getNonNullableType(checker.getTypeAtLocation(declaration)) !==
      checker.getNonNullableType(checker.getTypeOfSymbol(property))
  );
}
