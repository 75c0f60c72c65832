import { isNull, membersOf, objectsIn, type ObjectDefinition, type Shape } from '../../model/shape.js';
import type { EmitScope } from '../code/scope.js';
import { key, list, object, quote } from '../code/syntax.js';
import { takesNull } from '../values/presence.js';
import { isRecursive } from '../values/recursion.js';

/**
 * An expression for the runtime's `Outline` of a setting. A recursive type's outline is expanded lazily, through
 * getters.
 */
export function outlineText(scope: EmitScope, shape: Shape): string {
  if (shape.kind === 'recursive' || shape.kind === 'unknown' || shape.kind === 'tuple') return quote('any');
  const members = membersOf(shape).filter((one) => !isNull(one));
  if (members.every(({ kind }) => kind !== 'array' && kind !== 'object' && kind !== 'tuple'))
    return quote(members.some(({ kind }) => kind === 'string') ? 'text' : 'value');
  const [first] = members;
  if (first?.kind === 'array' && members.length === 1) return `{ list: ${outlineText(scope, first.item)} }`;

  const objects = objectsIn(shape);
  const rest = objects.find((definition) => definition.rest)?.rest;
  const fields = new Map(objects.flatMap((one) => one.fields.map((field) => [field.name, field.shape] as const)));
  if (objects.length < members.length || (rest && fields.size > 0) || objects.some(requiresItself)) return quote('any');
  if (!isRecursive(shape)) {
    const entry = ([name, inner]: [string, Shape]): string => `${key(name)}: ${outlineText(scope, inner)}`;
    return rest ? `{ map: ${outlineText(scope, rest.shape)} }` : `{ fields: ${object([...fields].map(entry))} }`;
  }

  const deferred = ([name, inner]: [string, Shape]): string =>
    `get ${key(name)}() { return ${outlineText(scope, inner)}; }`;
  const body = (): string[] => [
    rest
      ? `return { ${deferred(['map', rest.shape])} };`
      : `return { fields: ${list('{', [...fields].map(deferred), '}')} };`,
  ];
  const [definition] = objects as [ObjectDefinition];
  // A union has no definition, so its shape is the key. Each field has one shape, so the number of functions is finite.
  const subject = objects.length === 1 ? definition : shape;
  const words = (shape.kind === 'union' ? shape.name : undefined) ?? definition.name ?? definition.hint ?? 'group';
  return `${scope.functions.named(subject, 'outline', `outline of ${words}`, '', body)}()`;
}

/**
 * Whether a type contains itself through required fields. The runtime creates each missing required group, and would
 * loop for ever.
 */
function requiresItself(root: ObjectDefinition): boolean {
  const requiredBy = ({ fields }: ObjectDefinition): ObjectDefinition[] =>
    fields.flatMap(({ shape, optional }) => (optional || takesNull(shape) ? [] : objectsIn(shape)));
  const reached = new Set(requiredBy(root));
  for (const definition of reached) for (const next of requiredBy(definition)) reached.add(next);
  return reached.has(root);
}
