import type TS from 'typescript';
import { invalidBodyAdvice } from '../../diagnostics/catalogue.js';
import { shapesWithin, type Shape } from '../../model/shape.js';
import type { Location } from '../../model/source.js';
import { declaredByPrewire } from '../../model/types.js';
import { signaturesOf } from '../beans/callbacks.js';
import { Unreadable } from '../decorators/arguments.js';
import { locate, textOf, type Reader } from '../reader.js';
import { syntaxOf } from '../shapes/written.js';
import { supertypesOf } from '../types/declared-types.js';
import { inheritedBindings } from '../types/markers.js';
import type { Lineage } from './handler-methods.js';
import { resultTypesOf } from './results.js';

const METHOD = 'beforeBodyWrite';

const SCALARS: readonly Shape['kind'][] = ['string', 'number', 'integer', 'boolean', 'enum'];

/**
 * The shape of what a bean of `type` returns as a `ResponseBodyAdvice`, if it is one.
 * @throws Unreadable
 */
export function readEnvelope(
  reader: Reader,
  type: TS.Type,
  lineage: Lineage,
  bean: { readonly label: string; readonly location: Location },
): Shape | undefined {
  const { ts, checker } = reader;
  const role = declaredByPrewire('ResponseBodyAdvice');
  if (!supertypesOf(reader, type).some(({ declaration }) => declaration === role)) return undefined;
  const property = type.getProperty(METHOD);
  const name = ts.getNameOfDeclaration(property?.valueDeclaration);
  const location = name && !name.getSourceFile().isDeclarationFile ? locate(reader, name) : bean.location;
  const label = `${lineage[0]?.name?.text ?? bean.label}.${METHOD}`;

  const [signature, overload] = signaturesOf(reader, property);
  const body = signature?.parameters[0] && checker.getTypeOfSymbol(signature.parameters[0]);
  const isGeneric = body?.isTypeParameter() && signature?.typeParameters?.includes(body) && !body.getConstraint();
  if (!signature || overload || !body || !isGeneric)
    throw new Unreadable(invalidBodyAdvice.notGeneric(location, label));

  const declaration = signature.getDeclaration() as TS.SignatureDeclaration | undefined;
  const node = declaration?.type;
  const returned = signature.getReturnType();
  const [result, other] = resultTypesOf(reader, returned, {
    label,
    location,
    syntaxes: syntaxOf(reader, node && { node, bindings: inheritedBindings(reader, lineage) }),
    namesViews: false,
    declaration,
    body,
  });
  if (result?.kind === 'anything') return { kind: 'unknown' };
  if (result?.kind !== 'data' || other)
    throw new Unreadable(invalidBodyAdvice.notData(location, label, textOf(reader, returned)));
  const besideBody = [...shapesWithin(result.shape)].flatMap((one) => (one.kind === 'unknown' && one.bodyOr) || []);
  if (!besideBody.every(({ kind }) => SCALARS.includes(kind)))
    throw new Unreadable(invalidBodyAdvice.bodyInUnion(location, label, textOf(reader, body)));
  return result.shape;
}
