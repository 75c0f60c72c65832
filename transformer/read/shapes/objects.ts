import type TS from 'typescript';
import type { ObjectDefinition, Shape } from '../../model/shape.js';
import { markVolatile, stablePerReader, relativeName, type Reader } from '../reader.js';
import { builtinName, isBuiltin } from '../types/builtins.js';
import type { Doc } from '../types/comments.js';
import { classOrInterface } from '../types/declared-types.js';
import { nameOfType } from '../types/type-names.js';
import { constrain } from './constrain.js';
import { constraintKeyOf } from './constraint-key.js';
import { appliesTo, constraintsIn, reportMisfit } from './constraints.js';
import { classOf } from './input-classes.js';
import { reportIfRunOut } from './lost-constraints.js';
import { apiDocIn } from './api-doc.js';
import { entriesOf, fieldsOf, restOf } from './object-fields.js';
import type { TypeSyntax } from './type-syntax.js';
import { isInput, reportEndless, type ShapeContext, type Walk } from './shape-context.js';
import { dataDocOf, reportStripped } from './stripped-comments.js';
import { numberOf } from './type-numbers.js';

/**
 * A generic type that is nested in itself this often is taken to expand for ever. Aliases such as `Partial` recur more
 * often by chance.
 */
const MAX_EXPANSIONS = { declared: 8, aliased: 16 };
const MAX_HOLDERS = 64;

const knownShapes = stablePerReader(() => new Map<string, { readonly shape: Shape; readonly walk: Walk }>());

/** The shape of an object type. Its members are filled in later in the walk. */
export function objectShape(walk: Walk, type: TS.Type, syntax: TypeSyntax, context: ShapeContext): Shape {
  const { reader } = walk;
  const known = knownShapes(reader);
  const key = `${context.direction} ${numberOf(reader, type)}${constraintKeyOf(reader, syntax)}`;
  const earlier = known.get(key);
  if (earlier?.walk.isVolatile) markVolatile(reader);
  if (earlier) return withHint(earlier.shape, context);

  const declared = classOrInterface(reader, type);
  const symbol = declared?.symbol ?? type.aliasSymbol;
  const holder = symbol ?? type.symbol;
  const { holders = [] } = context;
  if (holders.filter((other) => other === holder).length >= MAX_EXPANSIONS[declared ? 'declared' : 'aliased'])
    return reportEndless(reader, context);

  const declarations = builtinName(reader, symbol) ? [] : (symbol?.declarations ?? []);
  const docs = declarations.map((declaration) => dataDocOf(reader, declaration));
  const definition: { -readonly [Key in keyof ObjectDefinition]: ObjectDefinition[Key] } = {
    name: nameOfType(reader, type),
    origin: declarations[0] && relativeName(reader, declarations[0].getSourceFile()),
    apiDoc: apiDocIn(docs),
    fields: [],
    rest: undefined,
    isMap: isBuiltin(reader, type, 'Map', 'ReadonlyMap'),
    class: isInput(context) ? classOf(reader, type, context) : undefined,
  };
  // An alias's comment is found by the walk of the syntax, but an interface's is not.
  const shape = withHint(constrained(reader, definition, declared ? docs : []), context);
  reportStripped(reader, docs, context);
  known.set(key, { shape, walk });

  const within = Object.assign({}, context, { holders: [...holders.slice(-MAX_HOLDERS), holder] });
  const owner = { type, syntax, definition, context: within };
  walk.pending.push(() => {
    if (!definition.isMap) definition.fields = fieldsOf(walk, owner);
    definition.rest = (definition.isMap ? entriesOf : restOf)(walk, owner);
    reportIfRunOut(reader, context);
  });
  return shape;
}

const withHint = (shape: Shape, { hint }: ShapeContext): Shape =>
  shape.kind !== 'object' || shape.definition.name !== undefined || shape.hint === hint ? shape : { ...shape, hint };

function constrained(reader: Reader, definition: ObjectDefinition, docs: readonly Doc[]): Shape {
  const shape: Shape = { kind: 'object', definition };
  const constraints = docs.flatMap((doc) => constraintsIn(reader, doc));
  const fitting = constraints.filter((constraint) => appliesTo(constraint, shape));
  for (const constraint of constraints)
    if (!fitting.includes(constraint)) reportMisfit(reader, constraint, definition.name ?? 'an object', false);
  return constrain(reader, shape, fitting);
}
