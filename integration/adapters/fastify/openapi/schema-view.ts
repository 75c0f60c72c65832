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

/** A schema's type, with the fields of each object that is written out within it. */
export const schemaView = (schema: Schema): Markup =>
  html`<code>${typeOf(schema)}</code>${rulesOf(schema)}${objectsIn(schema).map((object) => table(rowsOf(object)))}`;

export function table(rows: readonly FieldRow[]): Part {
  const lines = rows.map(
    ({ name, marks, schema, description = schema.description }) =>
      html`<tr>
        <th scope="row"><code>${name}</code> <small>${marks.filter(Boolean).join(', ')}</small></th>
        <td>${prose(description)}${schemaView(schema)}</td>
      </tr>`,
  );
  return (
    rows.length > 0 &&
    html`<table>
      ${lines}
    </table>`
  );
}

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

function objectsIn(schema: Schema): Schema[] {
  const { anyOf = [], oneOf = [], prefixItems = [], items } = schema;
  if ([schema.type].flat().includes('object')) return [schema];
  return [...anyOf, ...oneOf, ...prefixItems, ...(items ? [items] : [])].flatMap(objectsIn);
}

function typeOf(schema: Schema): Part {
  const { $ref, type, anyOf, oneOf = anyOf, not } = schema;
  if ($ref) return linkTo($ref);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (oneOf) return joined(oneOf.map(withRules), ' | ');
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

function linkTo(pointer: Pointer): Markup {
  const name = (pointer as string).replace(/.*\//, '');
  return html`<a href="#schema-${name}">${name}</a>`;
}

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
