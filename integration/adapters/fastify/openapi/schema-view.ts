import type { Pointer, Schema } from '../../../../runtime/values/openapi.js';
import { html, joined, prose, type Markup, type Part } from './markup.js';

/** A field or a parameter. */
export interface FieldRow {
  readonly name: string;
  readonly marks: readonly (string | false | undefined)[];
  readonly schema: Schema;
  readonly description?: string | undefined;
}

const RULES = [
  ...(['minLength', 'maxLength', 'pattern', 'minimum', 'exclusiveMinimum', 'maximum', 'exclusiveMaximum'] as const),
  ...(['multipleOf', 'minItems', 'maxItems', 'uniqueItems', 'minProperties', 'maxProperties', 'default'] as const),
];

/** How many levels of named schemas are written out in place. Deeper ones are only links, which bounds the page's size. */
export interface Expansion {
  readonly schemas: Readonly<Record<string, Schema>>;
  readonly levels: number;
}

export const LINKS_ONLY: Expansion = { schemas: {}, levels: 0 };

/** A schema's type, and below it its fields or its alternatives. */
export const schemaView = (schema: Schema, expansion: Expansion): Markup =>
  html`<code>${typeOf(schema)}</code>${rulesOf(schema)}${detailsOf(schema, expansion, [])}`;

export function fieldList(rows: readonly FieldRow[], expansion: Expansion): Part {
  const lines = rows.map(
    ({ name, marks, schema, description = schema.description }) =>
      html`<dt><code>${name}</code> <small>${marks.filter(Boolean).join(', ')}</small></dt>
        <dd>${prose(description)}${schemaView(schema, expansion)}</dd>`,
  );
  return rows.length > 0 && html`<dl>${lines}</dl>`;
}

/** `followed` has the names that have led here without a field between them. They count as one level. */
function detailsOf(schema: Schema, expansion: Expansion, followed: readonly string[]): Part {
  const { $ref, anyOf = [], oneOf = anyOf, allOf = [], prefixItems = [], items } = schema;
  const { schemas, levels } = expansion;
  if ($ref) {
    const name = nameIn($ref);
    const named = levels > 0 && !followed.includes(name) && schemas[name];
    return named && detailsOf(named, expansion, [...followed, name]);
  }
  const within = (inner: Schema): Part => detailsOf(inner, expansion, followed);
  const alternatives = oneOf.filter(({ type }) => type !== 'null');
  const details = alternatives.map(within);
  return [
    fieldList(rowsOf(schema), followed.length > 0 ? { schemas, levels: levels - 1 } : expansion),
    [...allOf, ...prefixItems, ...(items ? [items] : [])].map(within),
    alternatives.length > 1 && !isEmpty(details)
      ? html`<p>One of:</p>
          <ol>
            ${oneOf.map((one) => html`<li><code>${typeOf(one)}</code>${rulesOf(one)}${details[alternatives.indexOf(one)]}</li>`)}
          </ol>`
      : details,
  ];
}

const isEmpty = (part: Part): boolean => (Array.isArray(part) ? part.every(isEmpty) : !part);

function rowsOf({ properties = {}, required = [], patternProperties = {}, additionalProperties }: Schema): FieldRow[] {
  return [
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      marks: [required.includes(name) && 'required', schema.deprecated && 'deprecated'],
      schema,
    })),
    ...Object.entries(patternProperties).map(([name, schema]) => ({ name, marks: ['names that match'], schema })),
    ...(additionalProperties ? [{ name: '*', marks: ['any other name'], schema: additionalProperties }] : []),
  ];
}

function typeOf(schema: Schema): Part {
  const { $ref, type, anyOf, oneOf = anyOf, allOf, not } = schema;
  if ($ref) return linkTo(nameIn($ref));
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (oneOf) return joined(oneOf.map(withRules), ' | ');
  if (type === undefined && allOf) return joined(allOf.map(withRules), ' & ');
  if (type === undefined) return not ? 'never' : 'any';
  const detail = schema.format ?? schema.contentEncoding;
  const nameOf = (name: string): Part =>
    name === 'array' ? listOf(schema) : name === 'string' && detail ? `string (${detail})` : name;
  return joined([type].flat().map(nameOf), ' | ');
}

const withRules = (schema: Schema): Part => [typeOf(schema), rulesOf(schema)];

function listOf({ prefixItems, items }: Schema): Part {
  const rest = items && ['Array<', withRules(items), '>'];
  if (!prefixItems) return rest ?? '[]';
  return ['[', joined([...prefixItems.map(withRules), ...(rest ? [['...', rest]] : [])], ', '), ']'];
}

const nameIn = (pointer: Pointer): string => (pointer as string).replace(/.*\//, '');

const linkTo = (name: string): Markup => html`<a href="#schema-${name}">${name}</a>`;

/** The bounds of a safe integer are left out: they would stand beside nearly every integer. */
function rulesOf(schema: Schema): Part {
  const rules = [...RULES.map((name) => [name, schema[name]] as const), ['example', schema.examples?.[0]] as const];
  return rules
    .filter(
      ([, value]) => value !== undefined && value !== Number.MAX_SAFE_INTEGER && value !== Number.MIN_SAFE_INTEGER,
    )
    .map(
      ([name, value]) =>
        html` <span class="rule">${name} ${name === 'pattern' ? schema.pattern : JSON.stringify(value)}</span>`,
    );
}
