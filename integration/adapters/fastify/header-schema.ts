const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'not', 'if', 'then', 'else'];
const BY_HEADER = ['properties', 'dependencies', 'dependentRequired', 'dependentSchemas'];
const BY_LABEL = ['definitions', '$defs'];

/**
 * Node gives header names in lower case, so a schema that spells them otherwise would check nothing. Fastify rewrites
 * such schemas only for the compilers that it loaded itself.
 */
export const withLowerCaseNames = (schema: unknown): unknown => rewrite(schema, false);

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
