import type { Plan, PlannedRoute } from '../../model/plan.js';
import { shapesWithin, type ObjectDefinition, type Shape } from '../../model/shape.js';

/** The shapes that the `ResponseBodyAdvice` beans give a route's `body`: one for each set of them that can be active. */
export function envelopesOf({ bodyAdvice, scenarios }: Plan, { controller }: PlannedRoute, body: Shape): Shape[] {
  if (bodyAdvice.length === 0) return [body];
  const sets = scenarios.explore([controller], (isActive) => bodyAdvice.filter(isActive)).map(({ outcome }) => outcome);
  const distinct = new Map(sets.map((beans) => [beans.map(({ id }) => id).join(), beans]));
  return [...(distinct.size > 0 ? distinct.values() : [[...bodyAdvice]])].map((beans) =>
    beans.reduce<Shape>((inner, { envelope }) => (envelope ? around(inner, envelope) : inner), body),
  );
}

const holdsBody = (shape: Shape): boolean =>
  [...shapesWithin(shape)].some((one) => one.kind === 'unknown' && one.bodyOr);

/** A copy of `envelope` with `body` in its place. The types that hold it differ for each route, so they lose their names. */
function around(body: Shape, envelope: Shape): Shape {
  const objects = new Map<ObjectDefinition, ObjectDefinition>();
  const recursions = new Map<object, Shape>();

  function copyObject(definition: ObjectDefinition): ObjectDefinition {
    const known = objects.get(definition);
    if (known) return known;
    const own = { ...definition, name: undefined };
    objects.set(definition, own);
    own.fields = definition.fields.map((field) => ({ ...field, shape: copy(field.shape) }));
    own.rest = definition.rest && { ...definition.rest, shape: copy(definition.rest.shape) };
    return own;
  }

  function copy(shape: Shape): Shape {
    if (!holdsBody(shape)) return shape;
    switch (shape.kind) {
      case 'unknown':
        return shape.bodyOr?.length
          ? { kind: 'union', members: [body, ...shape.bodyOr], name: undefined, text: '' }
          : body;
      case 'array':
        return { ...shape, item: copy(shape.item) };
      case 'tuple':
        return { ...shape, items: shape.items.map(copy), rest: shape.rest && copy(shape.rest) };
      case 'object':
        return { ...shape, definition: copyObject(shape.definition) };
      case 'union':
        return { ...shape, name: undefined, members: shape.members.map(copy) };
      case 'self-encoding':
        return { ...shape, json: copy(shape.json) };
      case 'recursive': {
        const known = recursions.get(shape.definition);
        if (known) return known;
        const own = { ...shape, definition: { ...shape.definition } };
        recursions.set(shape.definition, own);
        own.definition.shape = copy(shape.definition.shape);
        return own;
      }
      default:
        return shape;
    }
  }

  return copy(envelope);
}
