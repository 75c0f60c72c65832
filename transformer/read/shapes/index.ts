import type TS from 'typescript';
import { unsupportedType } from '../../diagnostics/catalogue.js';
import type { Shape, ShapeOf } from '../../model/shape.js';
import { converterOfParts, valueSourceOf } from '../beans/extensions.js';
import { textOf, type Reader } from '../reader.js';
import { builtinName, isBuiltin } from '../types/builtins.js';
import { docOf } from '../types/comments.js';
import { partsOf, unionMembersOf } from '../types/declared-types.js';
import { referredBy } from '../types/markers.js';
import type { Parameter } from '../types/parameters.js';
import { nameOfType, withoutUndefined } from '../types/type-names.js';
import { alternativesOf, type Alternative } from './alternatives.js';
import { bodyShape } from './advised-body.js';
import { withoutRepeats } from './constraint-key.js';
import { baseOf, basePartsOf, constraintTypesOf, isMarkerProperty } from './constraint-types.js';
import { withOwnInheritance } from './inherited.js';
import { listShape } from './lists.js';
import { unmapped } from './mapped-classes.js';
import { reportIfRunOut, reportLost } from './lost-constraints.js';
import { objectShape } from './objects.js';
import { inWrittenOrder } from './order.js';
import { UNWRITTEN } from './type-syntax.js';
import { guardRecursion } from './recursion.js';
import { primitiveOf, quantityShape, scalarShape } from './scalars.js';
import {
  isInput,
  reportUnsupported,
  type PresentType,
  type ShapeContext,
  type TypeWithSyntax,
  type Walk,
} from './shape-context.js';
import { formlessShape, hasMethods, specialShape } from './special.js';
import { unite } from './unite.js';
import { baselessShape, reportNotOnValue, ValueConstraints } from './value-constraints.js';
import { syntaxOf } from './written.js';

/** The members of an intersection of unions multiply, and each gets its own code and its own schema. */
const MAX_COMBINATIONS = 4096;

/** The shape of a type. Unsupported parts are reported, and become `unknown`. */
export function readShape(reader: Reader, root: TypeWithSyntax, rootContext: ShapeContext): Shape {
  const walk: Walk = { reader, shapeOf: (typed, context) => shapeOf(walk, typed, context), pending: [], nesting: 0 };
  const { marks } = reader.volatility;
  const shape = shapeOf(walk, root, rootContext);
  reportIfRunOut(reader, rootContext);
  for (const fill of walk.pending) fill();
  walk.isVolatile = reader.volatility.marks !== marks;
  return shape;
}

function shapeOf(walk: Walk, typed: TypeWithSyntax, context: ShapeContext): Shape {
  const { reader } = walk;
  const { ts } = reader;
  const { syntaxes, docs = [], declarations = [], isChanged = false } = typed;
  const all = (typed.members ?? unionMembersOf(typed.type)).flatMap((member) => withoutNoInfer(reader, member));
  // `keyof` finds the markers of constraints too.
  const members = all.filter(
    (member) =>
      !(member.flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Never)) &&
      !(member.isStringLiteral() && isMarkerProperty(member.value)),
  );
  if (members.length > MAX_COMBINATIONS && hasTooManyCombinations(reader, members, context)) return { kind: 'unknown' };
  const type = withoutUndefined(reader, typed.type, members);
  const present = { type, members, syntaxes, docs, declarations, isChanged, isPart: typed.members !== undefined };
  const hasList = members.some((member) => isList(reader, member));
  const read = (): Shape => unionShape(walk, present, context);
  return hasList ? guardRecursion(walk, present, context, read) : read();
}

/** The checker keeps `NoInfer<T>` around an object even once `T` is known. It means nothing for data. */
function withoutNoInfer({ ts, checker }: Reader, type: TS.Type): TS.Type | readonly TS.Type[] {
  const isWrapper = (part: TS.Type): boolean =>
    Boolean(part.flags & ts.TypeFlags.Substitution) &&
    !((part as TS.SubstitutionType).baseType.flags & ts.TypeFlags.Instantiable);
  return partsOf(type).some(isWrapper) ? unionMembersOf(checker.getBaseConstraintOfType(type) ?? type) : type;
}

function hasTooManyCombinations(reader: Reader, members: readonly TS.Type[], context: ShapeContext): boolean {
  const { length } = members.filter((member) => member.isIntersection() && !primitiveOf(reader, member));
  if (length <= MAX_COMBINATIONS) return false;
  const [count, limit] = [length.toLocaleString('en'), MAX_COMBINATIONS.toLocaleString('en')];
  if (context.direction !== 'described')
    reader.report(unsupportedType.tooWide(context.location, context.subject(), count, limit));
  return true;
}

/** `isArrayLikeType` compares all members of an array, so the cheap tests come first. */
const isList = (reader: Reader, type: TS.Type): boolean =>
  reader.checker.isArrayType(type) ||
  isBuiltin(reader, unmapped(reader, type), 'Set', 'ReadonlySet') ||
  (!primitiveOf(reader, type) && type.getProperty('length') !== undefined && reader.checker.isArrayLikeType(type));

/** Every type is read as a union, most of them of one member. */
function unionShape(walk: Walk, typed: PresentType, context: ShapeContext): Shape {
  const { reader } = walk;
  const { ts, checker } = reader;
  const { type, members, syntaxes, isPart } = typed;
  // A converter for an enum is for all its members at once.
  const whole =
    context.direction === 'text' && members.length > 1 && converted(reader, checker.getNonNullableType(type), context);
  const others = whole ? members.filter(({ flags }) => flags & ts.TypeFlags.Null) : members;

  const name = type.aliasSymbol && !isPart ? nameOfType(reader, type) : undefined;
  const within = name && members.length > 1 ? { ...context, hint: `${name} member` } : context;
  const paired = inWrittenOrder(reader, withoutRepeats(reader, alternativesOf(reader, others, syntaxes)), typed);
  const inherits = syntaxes.some(({ inherited }) => inherited);
  const alternatives = inherits ? paired.flatMap((one) => withOwnInheritance(reader, one)) : paired;
  const constraints = new ValueConstraints(reader, typed, context);
  const shapes = alternatives.map((alternative) =>
    constraints.apply(alternative, memberShape(walk, alternative, within)),
  );
  constraints.reportUnapplied(shapes);
  if (whole) constraints.reportBesideConverter(whole);
  reportLost(reader, typed, alternatives, context);
  const text = (): string => {
    const places = new Map(paired.map((one, place) => [one.type, place]));
    const sorted = members.toSorted((a, b) => (places.get(a) ?? -1) - (places.get(b) ?? -1));
    return sorted.map((member) => textOf(reader, member)).join(' | ');
  };
  const shape = unite(whole ? [whole, ...shapes] : shapes, name, () => name ?? text());
  return shape.kind === 'union' ? { ...shape, hint: context.hint } : shape;
}

function memberShape(walk: Walk, { type: declared, syntax }: Alternative, context: ShapeContext): Shape {
  const { reader } = walk;
  const { ts, checker } = reader;
  const ofBody = context.body && bodyShape(reader, declared, context);
  if (ofBody) return ofBody;
  const base = baseOf(reader, declared);
  const type = baseOf(reader, unmapped(reader, base));
  const baseless = baselessShape(reader, type, context);
  if (baseless) return baseless;
  for (const hole of (primitiveOf(reader, type) as Partial<TS.TemplateLiteralType> | undefined)?.types ?? [])
    reportNotOnValue(reader, hole, 'within a template literal type', context);
  const isValidated = syntax.nodes.some(({ node }) => builtinName(reader, referredBy(reader, node)) === 'Validated');
  if (isValidated && isInput(context)) {
    return context.direction === 'setting'
      ? reportUnsupported(
          reader,
          context,
          'Validated is for the parameters of handlers',
          'Use a plain type, and call the schema in the constructor.',
        )
      : reportUnsupported(
          reader,
          context,
          'Validated applies only to a whole parameter',
          'Write one schema for the whole parameter, with this one as a part of it.',
        );
  }
  // JSON can represent plain data, so in a body a converter applies only to a branded type or a class.
  const conversion = converted(reader, type === base ? declared : type, context);
  if (conversion && (context.direction === 'text' || isOpaque(reader, type))) return conversion;
  const scalar = (context.direction === 'setting' && quantityShape(reader, type)) || scalarShape(reader, type);
  if (scalar) return scalar;
  if (type.flags & ts.TypeFlags.InstantiableNonPrimitive && !isInput(context)) {
    const bound = checker.getBaseConstraintOfType(type);
    return bound ? shapeOf(walk, { type: bound, syntaxes: UNWRITTEN }, context) : { kind: 'unknown' };
  }
  if (!hasForm(reader, type)) return formlessShape(reader, type, context);
  const special = listShape(walk, type, syntax, context) ?? specialShape(walk, type, context);
  if (special?.kind === 'self-encoding' && special.isOptional)
    return unite([special, objectShape(walk, type, syntax, context)], undefined, () => textOf(reader, type));
  return special ?? objectShape(walk, type, syntax, context);
}

/** Whether a type declares its fields. `object` alone does not, and in an intersection it is ignored. */
function hasForm({ ts }: Reader, type: TS.Type): boolean {
  const parts = partsOf(type).filter(({ flags }) => !(flags & ts.TypeFlags.NonPrimitive));
  return parts.length > 0 && parts.every(({ flags }) => flags & ts.TypeFlags.Object);
}

const isOpaque = (reader: Reader, type: TS.Type): boolean =>
  type.isIntersection() ? primitiveOf(reader, type) !== undefined : hasMethods(reader, type);

function converted(reader: Reader, type: TS.Type, context: ShapeContext): ShapeOf<'converted'> | undefined {
  if (context.direction !== 'text' && context.direction !== 'body') return undefined;
  // A constraint must not take a type away from its converter.
  const bases = constraintTypesOf(reader, type).length > 0 ? basePartsOf(reader, type) : [];
  const converter = valueSourceOf(reader, 'Converter', type) ?? converterOfParts(reader, bases);
  return converter && { kind: 'converted', converter, text: converter.text.slice('Converter<'.length, -1) };
}

/** The shape of a constructor parameter that can take a value from `args`: a scalar, or an array of scalars. */
export function argumentShape(
  reader: Reader,
  { name, type, written, declaration, location }: Parameter,
): Shape | undefined {
  const { checker } = reader;
  const item = checker.isArrayType(baseOf(reader, type)) ? (type.getNumberIndexType() as TS.Type) : type;
  if (!unionMembersOf(item).every((member) => primitiveOf(reader, member))) return undefined;
  const typed = { type, syntaxes: syntaxOf(reader, written), docs: declaration ? [docOf(reader, declaration)] : [] };
  return readShape(reader, typed, {
    direction: 'described',
    isArgument: true,
    subject: () => `Parameter '${name}'`,
    location,
  });
}
