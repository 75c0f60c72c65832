import type TS from 'typescript';
import type { Shape } from '../../model/shape.js';
import { providerOf } from '../beans/extensions.js';
import { textOf, type Reader } from '../reader.js';
import { builtinName, isBuiltin } from '../types/builtins.js';
import { docOf } from '../types/comments.js';
import { partsOf, unionMembersOf } from '../types/declared-types.js';
import { referredBy } from '../types/markers.js';
import type { Parameter } from '../types/parameters.js';
import { nameOfType, withoutUndefined } from '../types/type-names.js';
import { alternativesOf, type Alternative } from './alternatives.js';
import { constrain } from './constrain.js';
import { withoutRepeats } from './constraint-key.js';
import { appliesTo, constraintsIn, reportMisfit, type Constraint } from './constraints.js';
import { inheritedDocs, withOwnInheritance } from './inherited.js';
import { listShape } from './lists.js';
import { unmapped } from './mapped-classes.js';
import { objectShape } from './objects.js';
import { UNWRITTEN } from './reading.js';
import { guardRecursion } from './recursion.js';
import { primitiveOf, quantityShape, scalarShape } from './scalars.js';
import { isInput, refuse, type Present, type Site, type Typed, type Walk } from './site.js';
import { formlessShape, hasMethods, specialShape } from './special.js';
import { unite } from './unite.js';
import { readingsOf } from './written.js';

/** The shape of a type. Faults in it are reported, and stand as `unknown`. */
export function readShape(reader: Reader, root: Typed, rootSite: Site): Shape {
  const walk: Walk = { reader, shapeOf: (typed, site) => shapeOf(walk, typed, site), pending: [], nesting: 0 };
  const shape = shapeOf(walk, root, rootSite);
  for (const fill of walk.pending) fill();
  return shape;
}

function shapeOf(walk: Walk, typed: Typed, site: Site): Shape {
  const { reader } = walk;
  const { ts } = reader;
  const { readings, docs = [], isChanged = false } = typed;
  const all = typed.members ?? unionMembersOf(typed.type);
  const members = all.filter(({ flags }) => !(flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Never)));
  const type = withoutUndefined(reader, typed.type, members);
  const present = { type, members, readings, docs, isChanged, isPart: typed.members !== undefined };
  const hasList = members.some((member) => isList(reader, member));
  const read = (): Shape => unionShape(walk, present, site);
  return hasList ? guardRecursion(walk, present, site, read) : read();
}

/** The checker compares all members of an array to tell, so the cheap tests come first. */
const isList = (reader: Reader, type: TS.Type): boolean =>
  reader.checker.isArrayType(type) ||
  isBuiltin(reader, unmapped(reader, type), 'Set', 'ReadonlySet') ||
  (!primitiveOf(reader, type) && type.getProperty('length') !== undefined && reader.checker.isArrayLikeType(type));

/** Every type is read as a union, most of them of one member. */
function unionShape(walk: Walk, typed: Present, site: Site): Shape {
  const { reader } = walk;
  const { ts, checker } = reader;
  const { type, members, readings, docs, isChanged, isPart } = typed;
  const text = (): string => members.map((member) => textOf(reader, member)).join(' | ');
  // A converter for an enum is for all its members at once.
  const whole =
    site.direction === 'text' && members.length > 1 && converted(reader, checker.getNonNullableType(type), site);
  const others = whole ? members.filter(({ flags }) => flags & ts.TypeFlags.Null) : members;

  const name = type.aliasSymbol && !isPart ? nameOfType(reader, type) : undefined;
  const within = name && members.length > 1 ? { ...site, hint: `${name} member` } : site;
  const written = new Set<Constraint>();
  const applied = new Set<Constraint>();
  const paired = withoutRepeats(reader, alternativesOf(reader, others, readings));
  const inherits = readings.some(({ inherited }) => inherited);
  const shapes = (inherits ? paired.flatMap((one) => withOwnInheritance(reader, one)) : paired).map((alternative) => {
    const shape = memberShape(walk, alternative, within);
    const constraints = [...docs, ...alternative.reading.docs].flatMap((doc) => constraintsIn(reader, doc));
    const fitting = constraints.filter((constraint) => appliesTo(constraint, shape));
    const isRefused = shape.kind === 'unknown' && !(alternative.type.flags & ts.TypeFlags.Unknown);
    for (const constraint of constraints) written.add(constraint);
    for (const constraint of isRefused ? constraints : fitting) applied.add(constraint);
    if (!inherits) return constrain(reader, shape, fitting);
    // What no longer fits a narrowed type is no fault of the subtype's.
    const inherited = inheritedDocs(alternative.reading)
      .flatMap((doc) => constraintsIn(reader, doc))
      .filter((constraint) => appliesTo(constraint, shape));
    return constrain(reader, shape, [...new Set([...fitting, ...inherited])]);
  });
  if (!isChanged && !isPart && site.direction !== 'described') {
    const hasArray = shapes.some(({ kind }) => kind === 'array');
    for (const constraint of written) if (!applied.has(constraint)) reportMisfit(reader, constraint, text(), hasArray);
  }
  const shape = unite(whole ? [whole, ...shapes] : shapes, name, () => name ?? text());
  return shape.kind === 'union' ? { ...shape, hint: site.hint } : shape;
}

function memberShape(walk: Walk, { type: declared, reading }: Alternative, site: Site): Shape {
  const { reader } = walk;
  const { ts, checker } = reader;
  const type = unmapped(reader, declared);
  const isValidated = reading.ends.some(({ node }) => builtinName(reader, referredBy(reader, node)) === 'Validated');
  if (isValidated && isInput(site)) {
    return site.direction === 'setting'
      ? refuse(
          reader,
          site,
          'Validated is for the parameters of handlers',
          'Use a plain type, and call the schema in the constructor.',
        )
      : refuse(
          reader,
          site,
          'Validated stands for a whole parameter',
          'Move this part into the schema, or use the type that the schema infers.',
        );
  }
  // JSON has its own spelling for plain data, so there a converter counts only for a brand or a class.
  const conversion = converted(reader, type, site);
  if (conversion && (site.direction === 'text' || isOpaque(reader, type))) return conversion;
  const scalar = (site.direction === 'setting' && quantityShape(reader, type)) || scalarShape(reader, type);
  if (scalar) return scalar;
  if (type.flags & ts.TypeFlags.InstantiableNonPrimitive && !isInput(site)) {
    const bound = checker.getBaseConstraintOfType(type);
    return bound ? shapeOf(walk, { type: bound, readings: UNWRITTEN }, site) : { kind: 'unknown' };
  }
  if (!hasForm(reader, type)) return formlessShape(reader, type, site);
  return (
    listShape(walk, type, reading, site) ?? specialShape(walk, type, site) ?? objectShape(walk, type, reading, site)
  );
}

/** `object` says nothing by itself, and takes nothing away from the other parts of an intersection. */
function hasForm({ ts }: Reader, type: TS.Type): boolean {
  const parts = partsOf(type).filter(({ flags }) => !(flags & ts.TypeFlags.NonPrimitive));
  return parts.length > 0 && parts.every(({ flags }) => flags & ts.TypeFlags.Object);
}

const isOpaque = (reader: Reader, type: TS.Type): boolean =>
  type.isIntersection() ? primitiveOf(reader, type) !== undefined : hasMethods(reader, type);

function converted(reader: Reader, type: TS.Type, site: Site): Shape | undefined {
  const converter =
    site.direction === 'text' || site.direction === 'body' ? providerOf(reader, 'Converter', type) : undefined;
  return converter && { kind: 'converted', converter, text: reader.checker.typeToString(type) };
}

/** The shape of a constructor parameter that can take a value from `args`: a scalar, or an array of scalars. */
export function argumentShape(reader: Reader, { type, written, declaration, location }: Parameter): Shape | undefined {
  const { checker } = reader;
  const item = checker.isArrayType(type) ? (type.getNumberIndexType() as TS.Type) : type;
  if (!unionMembersOf(item).every((member) => primitiveOf(reader, member))) return undefined;
  const typed = { type, readings: readingsOf(reader, written), docs: declaration ? [docOf(reader, declaration)] : [] };
  return readShape(reader, typed, { direction: 'described', subject: () => '', location });
}
