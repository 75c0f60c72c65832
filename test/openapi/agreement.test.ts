import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { build } from '../support/build.js';

const DECLARATIONS = String.raw`
  /** @minLength 2 @maxLength 3 */ type Short = string;
  /** @pattern ^\p{Lu} */ type Capital = string;
  /** @format email */ type Email = string;
  /** @format uuid */ type Uuid = string;
  /** @format date */ type Day = Date;
  /** @format time-local */ type Clock = string;
  /** @format date-time-local @pattern ^2024 */ type Local = string;
  type Sets = Set<Sets>;
  /** @minimum 1 @exclusiveMaximum 3 */ type Small = Int;
  /** @exclusiveMinimum 0 @multipleOf 0.5 */ type Half = number;
  /** @minItems 1 @maxItems 2 */ type Few<T> = T[];
  /** @uniqueItems */ type Distinct<T> = T[];
  /** @minProperties 1 @maxProperties 2 */ type Some = Record<string, number>;
  enum Level { Low, High = 2 }
  interface Tree { value: Small; children?: Tree[] }
  type Nested = number | Nested[];
  interface Circle { kind: 'circle'; radius: Half }
  interface Box { kind: 'box' | 'cube'; sides: [number, number?] }
  type Figure = Circle | Box;
  export class Account { name!: Short; active: boolean = true; }`;

const TYPES = [
  ...['string', 'number', 'Int', 'bigint', 'boolean', 'Date', 'unknown', 'null', 'Level', "'a' | 1 | true | null"],
  ...['Short', 'Capital', 'Email', 'Uuid', 'Day', 'Small', 'Half', '`id-${number}`', 'Short | null', 'Date | Small'],
  ...['Few<Short>', 'Distinct<Small>', 'Distinct<unknown>', 'Set<Small>', '(Date | null)[]', 'Short[] | Small[]'],
  ...['[]', '[Short, Small?]', '[boolean, ...Small[]]', 'Some', 'Map<string, Small>', 'Record<string, never>'],
  ...['Record<`x-${string}`, Small>', 'Record<number, boolean>', "Record<'a' | 'b', Small>", 'Partial<Circle>'],
  ...['{ a: Small; [name: string]: number }', '{ a?: Short; b: Small | null; c?: never }', '{ valueOf: Small }'],
  ...[
    'Tree',
    'Nested',
    'Figure',
    'Figure | null',
    '{ a: Short } | { a: Small; b: boolean }',
    'Tree & Circle',
    'Account',
  ],
  ...['Date | string', 'Small | bigint', 'Tree | Tree[]', 'Some | Small[]', 'Record<string, Date | null>'],
  ...['Clock', 'Local', 'Day[]', 'Day | Small', '{ a?: Short } | null', 'Figure | Small | Figure[]', 'Sets'],
  ...['{ kind: 1; a: Small } | { kind: null; b: Short }', '{ a?: Small } | { a?: Short }'],
];

/** Values on both sides of each bound above. */
const LEAVES = {
  string: [
    ...['', 'a', 'ab', 'Ébc', 'abcd', '😀', '😀😀😀', 'a@b.example', 'a@', 'id-1.5', 'id-', 'true', '1', '-12', '1.5'],
    ...['9007199254740993', '123e4567-e89b-12d3-a456-426614174000', '2024-02-29', '2023-02-29', '2024-13-01'],
    ...['2024-01-31T09:30:00Z', '2024-01-31t09:30:00.123456+05:30', '2016-12-31T23:59:60Z', '2024-01-31T24:00:00Z'],
    ...[
      '2024-01-31T09:30:00',
      '2024-02-29T09:30',
      '2024-02-30T09:30',
      '2025-01-31T09:30',
      '2024-01-31T09:30:00+0200',
      '2024-01-31T09:30:00-02',
      '09:30',
      '24:00',
    ],
  ],
  number: [0, 1, 2, 3, -1, 0.5, 0.75, 1.5, 2 ** 53 - 1, 2 ** 53, -(2 ** 53)],
  boolean: [true, false],
  null: [null],
};
const NAMES = ['a', 'b', 'x-a', '7', 'kind'];
const stray = fc.oneof(
  ...Object.values(LEAVES).map((leaves) => fc.constantFrom(...leaves)),
  fc.constantFrom([], {}, [1], { a: 1 }),
);

/** Values that have roughly the form of `schema`, so that both valid ones and near misses are common. */
function near(schema, depth = 0) {
  if (depth > 8) return stray;
  const inner = (one) => near(one ?? {}, depth + 1);
  const ofType = (type) => {
    if (type === 'array') {
      const places = fc.tuple(...(schema.prefixItems ?? []).map(inner));
      const whole = fc.tuple(places, fc.array(inner(schema.items), { maxLength: 3 })).map((parts) => parts.flat());
      return fc.tuple(whole, fc.nat(4)).map(([items, length]) => items.slice(0, length));
    }
    if (type !== 'object') return fc.constantFrom(...LEAVES[type === 'integer' ? 'number' : type]);
    const fields = Object.entries(schema.properties ?? {}).map(([name, field]) =>
      fc
        .option(inner(field), { nil: undefined, freq: schema.required?.includes(name) ? 10 : 2 })
        .map((value) => [name, value]),
    );
    const other = schema.additionalProperties ?? Object.values(schema.patternProperties ?? {})[0];
    const others = fc.array(fc.tuple(fc.constantFrom(...NAMES), inner(other)), { maxLength: 3 });
    return fc.tuple(others, ...fields).map(([more, ...declared]) => Object.fromEntries([...more, ...declared]));
  };
  const choices = schema.$ref
    ? [inner(document.components.schemas[schema.$ref.split('/').at(-1)])]
    : (schema.enum?.map(fc.constant) ??
      (schema.anyOf ?? schema.oneOf)?.map(inner) ??
      [schema.type ?? []].flat().map(ofType));
  return fc.oneof(stray, ...choices.map((arbitrary) => ({ arbitrary, weight: 8 })));
}

let app, document, ajv;
beforeAll(async () => {
  const handlers = TYPES.map(
    (type, index) => `@PostMapping('/${index}') echo${index}(body: RequestBody<{ value: ${type} }>) { return body; }`,
  );
  const project = build(`${DECLARATIONS} @RestController export class Echo { ${handlers.join('\n')} }`);
  app = await project.start();
  document = JSON.parse(project.read('prewire/openapi.json'));
  ajv = addFormats(
    new Ajv({ strict: false, ownProperties: true, formats: { 'time-local': true, 'date-time-local': true } }),
  ).addSchema({ components: document.components }, 'api');
});

const validatorOf = ({ schema }) => ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')));

test.each(TYPES)('the decoder of %s takes what Ajv takes, and the answer fits its schema', async (type) => {
  const url = `/${TYPES.indexOf(type)}`;
  const { requestBody, responses } = document.paths[url].post;
  const input = requestBody.content['application/json'];
  const isValid = validatorOf(input);
  const answers = {
    200: validatorOf(responses[200].content['application/json']),
    400: validatorOf(responses[400].content['application/problem+json']),
  };
  const seen = new Set();
  const values = fc.sample(near(input.schema.properties.value), { seed: 4, numRuns: 400 });
  for (const payload of new Set(values.map((value) => JSON.stringify({ value })))) {
    const answer = await app.fastify.inject({
      method: 'POST',
      url,
      payload,
      headers: { 'content-type': 'application/json' },
    });
    expect(answer.statusCode, `${payload} ${answer.body}`).toBe(isValid(JSON.parse(payload)) ? 200 : 400);
    expect(answers[answer.statusCode](answer.json()), `${payload} gave ${answer.body}`).toBe(true);
    seen.add(answer.statusCode);
  }
  expect([...seen].sort()).toEqual(type === 'unknown' ? [200] : [200, 400]);
});
