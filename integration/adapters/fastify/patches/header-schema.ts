import { isObject } from '../../../../runtime/values/is-object.js';

const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'];
const BY_HEADER = ['properties', 'dependencies', 'dependentRequired', 'dependentSchemas'];
const BY_LABEL = ['definitions', '$defs'];

/**
 * A header schema with its header names in lower case, as Node gives them. In any other case it would check nothing.
 *
 * Reason: Fastify does this only for the validator that it loaded itself, and Prewire passes one in to load it lazily.
 * Relies on: a custom validator compiler is given the schema unchanged, with `httpPart: 'headers'`.
 */
export function withLowerCaseNames(schema: unknown): unknown {
  const copy = rewrite(schema, false);
  // For an `$id` that `addSchema` has registered, the compiler would use the original. A relative `$ref` needs the `$id`.
  if (isObject(copy) && !hasExternalRef(copy)) delete copy['$id'];
  return copy;
}

function hasExternalRef(schema: unknown): boolean {
  if (typeof schema !== 'object' || schema === null) return false;
  const { $ref } = schema as { $ref?: unknown };
  return (typeof $ref === 'string' && !$ref.startsWith('#')) || Object.values(schema).some(hasExternalRef);
}

/** `ofNames` holds under `propertyNames`, where the values that a schema lists are header names too. */
function rewrite(schema: unknown, ofNames: boolean): unknown {
  if (typeof schema === 'string') return schema.toLowerCase();
  if (Array.isArray(schema)) return schema.map((item) => rewrite(item, ofNames));
  return mapEntries(schema, (keyword, value) => {
    if (keyword === 'propertyNames') return [keyword, rewrite(value, true)];
    if (BY_HEADER.includes(keyword)) {
      return [keyword, mapEntries(value, (name, inner) => [name.toLowerCase(), rewrite(inner, false)])];
    }
    if (BY_LABEL.includes(keyword))
      return [keyword, mapEntries(value, (label, inner) => [label, rewrite(inner, false)])];
    const listsNames = keyword === 'required' || (ofNames && (keyword === 'enum' || keyword === 'const'));
    return [keyword, listsNames || IN_PLACE.includes(keyword) ? rewrite(value, ofNames) : value];
  });
}

function mapEntries(value: unknown, change: (key: string, value: unknown) => [string, unknown]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => change(key, inner)));
}
