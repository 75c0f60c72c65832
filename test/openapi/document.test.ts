import { Validator } from '@seriousme/openapi-schema-validator';
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { SHELTER } from './shelter.js';

function documentOf(sources, options = {}) {
  const project = build(sources, options);
  expect(project.report).not.toContain('error');
  return JSON.parse(project.read('prewire/openapi.json'));
}

async function expectValid(document) {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  const operations = Object.entries(document.paths).flatMap(([path, item]) =>
    Object.values(item).map((operation) => ({ path, ...operation })),
  );
  // The specification demands these too, but its JSON Schema cannot.
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  for (const { path, parameters = [] } of operations) {
    const inPath = parameters.filter((one) => one.in === 'path').map(({ name }) => `{${name}}`);
    expect(inPath).toEqual(path.match(/\{.*?\}/g) ?? []);
  }
}

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (schema) => ({ 'application/json': { schema } });
const statuses = ({ responses }) => Object.keys(responses).sort();
const SAFE = { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };

describe('an ordinary API', () => {
  let document, paths, schemas;
  beforeAll(() => {
    document = documentOf(SHELTER, { entry: { openapi: { title: 'Shelter', version: '2.0.0' } } });
    ({ paths } = document);
    ({ schemas } = document.components);
  });

  test('is valid OpenAPI 3.1', async () => {
    await expectValid(document);
    expect(document).toMatchObject({ openapi: '3.1.0', info: { title: 'Shelter', version: '2.0.0' } });
  });

  test('has the words of the doc comments', () => {
    expect(document.tags).toEqual([{ name: 'Pets', description: 'Animals that wait for a home.' }]);
    expect(paths['/pets/{id}'].get).toMatchObject({
      operationId: 'Pets_find',
      summary: 'Finds a pet.',
      description: 'Finds a pet. It may have left.',
      responses: { 200: { description: 'The pet.', content: json(ref('Pet')) } },
    });
    expect(paths['/pets/{id}'].get.parameters[0]).toMatchObject({ name: 'id', description: 'Its number.' });
    expect(paths['/pets/{id}'].delete.deprecated).toBe(true);
    expect(paths['/pets'].post.requestBody).toMatchObject({ description: 'The newcomer.', required: true });
    expect(schemas.Pet.properties.name).toEqual({
      type: 'string',
      minLength: 1,
      maxLength: 20,
      description: 'What it answers to.',
      examples: ['Rex'],
    });
  });

  test('has parameters on the operation, with inline schemas', () => {
    const optional = (name, source, schema, more = {}) => ({ name, in: source, required: false, schema, ...more });
    const weight = { type: 'object', properties: { min: { type: 'number' } }, required: ['min'] };
    expect(paths['/pets'].get.parameters).toEqual([
      optional('tag', 'query', { type: 'array', items: { type: 'string' }, maxItems: 3 }),
      { name: 'kind', in: 'query', required: true, schema: { type: 'string', enum: ['cat', 'dog'] } },
      optional('weight', 'query', weight, { style: 'deepObject', explode: true }),
      optional('size', 'query', { type: 'integer', minimum: 1, maximum: 50, default: 20 }),
      optional('api-key', 'header', { type: 'string' }),
      optional('seen', 'cookie', { type: 'array', items: SAFE }, { explode: false }),
    ]);
  });

  test('splits a type only where input and result differ', () => {
    expect(Object.keys(schemas).join(' ')).toBe(
      'BindingFault BindingProblem Card Cash NewPet PageOfPet Payment Pet PetInput ProblemDetails Tag',
    );
    expect(schemas.Pet.properties).toMatchObject({
      born: { type: 'string', format: 'date-time' },
      chip: { type: 'string' },
      mother: { anyOf: expect.arrayContaining([ref('Pet'), { type: 'null' }]) },
    });
    expect(schemas.PetInput.properties).toMatchObject({
      born: { anyOf: [{ format: 'date-time' }, { format: 'date' }] },
      chip: { anyOf: [{ type: 'string' }, SAFE] },
      mother: { anyOf: expect.arrayContaining([ref('PetInput')]) },
    });
    expect(schemas.Tag.properties.note).toEqual({ type: ['string', 'null'] });
    expect(schemas.Payment).toEqual({
      oneOf: [ref('Card'), ref('Cash')],
      discriminator: {
        propertyName: 'method',
        mapping: { card: ref('Card').$ref, cash: ref('Cash').$ref, cheque: ref('Cash').$ref },
      },
    });
  });

  test('has the media types of bodies and answers', () => {
    const taken = (operation) => Object.keys(operation.requestBody.content);
    const sent = (operation) => Object.keys(operation.responses[200].content);
    expect(taken(paths['/pets'].post)).toEqual(['application/json']);
    expect(taken(paths['/pets/{id}/fee'].post)).toEqual(['application/json', 'application/x-www-form-urlencoded']);
    expect(taken(paths['/pets/{id}/photo'].post)).toEqual(['multipart/form-data']);
    expect(taken(paths['/pets/{id}/story'].put)).toEqual(['text/plain']);
    expect(sent(paths['/pets/{id}/story'].put)).toEqual(['text/plain']);
    expect(sent(paths['/pets/{id}/photo'].get)).toEqual(['image/png']);
    expect(sent(paths['/pets/arrivals'].get)).toEqual(['text/event-stream']);
  });

  test('lists the errors that apply', () => {
    expect(statuses(paths['/pets/{id}'].get)).toEqual(['200', '304', '400', '404', '412', 'default']);
    expect(statuses(paths['/pets/{id}'].put)).toEqual(['200', '400', '413', '415', 'default']);
    expect(statuses(paths['/pets/{id}'].delete)).toEqual(['204', '400', 'default']);
    expect(statuses(paths['/pets/{id}/photo'].get)).toEqual(['200', '406', 'default']);
    expect(statuses(paths['/pets'].post)).toEqual(['201', '400', '409', '413', '415', 'default']);
    expect(paths['/pets'].post.responses).toMatchObject({
      201: { content: json(ref('Pet')) },
      400: { content: { 'application/problem+json': { schema: ref('BindingProblem') } } },
      409: { description: 'Conflict', content: json({ required: ['reason'] }) },
    });
  });
});

describe('mappings that OpenAPI has no words for', () => {
  let document, paths;
  beforeAll(() => {
    const source = String.raw`
      @RestController export class Odd {
        @GetMapping('/') root() {}
        @GetMapping('/files/**') files() {}
        @GetMapping('/img/*/v?/{name}.*') image() {}
        @GetMapping('/codes/{code:[A-Z]{3}}/{loose:a\\-b}/') code(code: PathVariable<string>) {}
        @GetMapping('/ça va/50%') literal() {}
        @GetMapping(['/a', '/a/{id}']) both(id?: PathVariable<Int>) {}
        @GetMapping({ path: '/named', name: 'fetchNamed' }) named() {}
        @GetMapping('/cars/{id}/parts') car(colour: MatrixVariable<string>, year?: MatrixVariable<Int>) {}

        @RequestMapping('/any') any() { return 'any'; }
        @GetMapping('/any') get() { return 1; }

        @GetMapping({ path: '/search', params: 'by=name' }) byName(name: RequestParam<string>) { return { name }; }
        @GetMapping({ path: '/search', params: ['by=age', '!x'], headers: 'X-Key' }) byAge() { return [1]; }
        @PostMapping({ path: '/import', consumes: 'text/csv' }) csv(text: RequestBody<string>) {}
        @PostMapping({ path: '/import', consumes: 'application/*' }) rows(rows: RequestBody<number[]>) {}
        @GetMapping('/items/{id:\\d+}') byId(id: PathVariable<Int>) {}
        @GetMapping('/items/{slug}') bySlug(slug: PathVariable<string>) {}
      }`;
    document = documentOf(source, { entry: { matrixVariables: true } });
    ({ paths } = document);
  });

  test('are valid too', () => expectValid(document));

  test('become path templates', () => {
    expect(Object.keys(paths)).toEqual([
      '/',
      '/%C3%A7a%20va/50%25',
      '/a',
      '/a/{id}',
      '/any',
      '/cars/{id}{colour}/parts',
      '/codes/{code}/{loose}/',
      '/files/{rest}',
      '/img/{wildcard}/v{character}/{name}.{wildcard2}',
      '/import',
      '/items/{id}',
      '/named',
      '/search',
    ]);
    expect(paths['/codes/{code}/{loose}/'].get.parameters.map(({ schema }) => schema)).toEqual([
      { type: 'string', pattern: '^(?:[A-Z]{3})$' },
      { type: 'string', description: String.raw`Matches ^(?:a\-b)$` },
    ]);
    expect(paths['/cars/{id}{colour}/parts'].get).toMatchObject({
      description: 'Optional matrix variables: year.',
      parameters: [{ name: 'id' }, { name: 'colour', style: 'matrix' }],
    });
  });

  test('get an id for each operation', () => {
    const ids = (path) => Object.values(paths[path]).map(({ operationId }) => operationId);
    expect(['/a', '/a/{id}', '/named'].flatMap(ids)).toEqual(['Odd_both', 'Odd_both_2', 'fetchNamed']);
    expect(ids('/any')).toEqual(['Odd_get', 'Odd_any_post', 'Odd_any_put', 'Odd_any_patch', 'Odd_any_delete']);
    expect(paths['/any'].get.responses[200].content).toEqual(json({ type: 'number' }));
  });

  test('are merged where they share a path and a method', () => {
    const { parameters, responses } = paths['/search'].get;
    expect(Object.fromEntries(parameters.map(({ name, required }) => [name, required]))).toEqual({
      by: true,
      name: false,
      'x-key': false,
    });
    const { anyOf } = parameters.find(({ name }) => name === 'by').schema;
    expect(anyOf.flatMap((one) => one.enum).sort()).toEqual(['age', 'name']);
    expect(responses[200].content['application/json'].schema.anyOf).toHaveLength(2);
    expect(paths['/import'].post.requestBody.content).toEqual({
      'text/csv': { schema: { type: 'string' } },
      ...json({ type: 'array', items: { type: 'number' } }),
    });
    expect(paths['/items/{id}'].get.parameters).toMatchObject([{ schema: { anyOf: [SAFE, { type: 'string' }] } }]);
  });
});

test('exception handlers replace the errors that they take', () => {
  const { paths } = documentOf(`
    export class Gone extends Error {}
    export class LongGone extends Gone {}
    @ControllerAdvice export class Advice {
      @ExceptionHandler(BindingError) @ResponseStatus(422) invalid() { return { invalid: true }; }
      @ExceptionHandler(NoHandlerError) @ResponseStatus(404) unknown() { return 'no'; }
      @ExceptionHandler(LongGone) @ResponseStatus(410) gone() {}
    }
    @RestController export class Plain {
      @GetMapping('/plain') plain(id: RequestParam<Int>) { throw new LongGone(); }
      @GetMapping('/bare') bare() {}
    }
    @RestController export class Own {
      @GetMapping('/own') own(id: RequestParam<Int>) {}
      @ExceptionHandler(Error) all() { return ResponseEntity.status(500, { own: true }); }
    }`);
  expect(statuses(paths['/plain'].get)).toEqual(['204', '410', '422', 'default']);
  expect(paths['/plain'].get.responses[422].content).toMatchObject(json({ required: ['invalid'] }));
  expect(statuses(paths['/bare'].get)).toEqual(['204', 'default']);
  expect(statuses(paths['/own'].get)).toEqual(['204', '500']);
  expect(paths['/own'].get.responses[500].content).toMatchObject(json({ required: ['own'] }));
});

test('same-named types get distinct names that do not depend on the routes', async () => {
  const sources = (first, second) => ({
    'shop/model.ts': 'export interface Item { price: number } export interface Größe { item: Item }',
    'zoo/model.ts': 'export interface Item { legs: number } export interface 動物 { item: Item }',
    'app.ts': `
      import type * as shop from './shop/model.js';
      import type * as zoo from './zoo/model.js';
      namespace A { export interface Box { a: 1 } }
      namespace B { export interface Box { b: 1 } }
      interface Visit { at: Date }
      interface VisitInput { own: true }
      interface Trip { visit: Visit }
      @RestController export class Api {
        @PostMapping('${first}') one(body: RequestBody<[shop.Größe, A.Box, Trip]>) { return body; }
        @PostMapping('${second}') two(body: RequestBody<[zoo.動物, B.Box, VisitInput]>) { return body; }
      }`,
  });
  const document = documentOf(sources('/a', '/b'));
  const { schemas } = document.components;
  await expectValid(document);
  expect(schemas).toMatchObject({
    'shop.Item': { required: ['price'] },
    'zoo.Item': { required: ['legs'] },
    _52d5_7269: { properties: { item: ref('zoo.Item') } },
    Box: { required: ['a'] },
    Box2: { required: ['b'] },
    VisitInput: { required: ['own'] },
    Trip: { properties: { visit: ref('Visit') } },
    TripInput: { properties: { visit: ref('VisitInput2') } },
  });
  expect(JSON.stringify(documentOf(sources('/b', '/a')).components)).toBe(JSON.stringify(document.components));
});

test('takes long chains of types, and nameless types that are shared or recursive', () => {
  const chain = Array.from({ length: 2000 }, (_, index) => `interface T${index} { next?: T${index + 1} }`);
  const doubling = Array.from({ length: 30 }, (_, n) => `const v${n + 1} = { left: v${n}, right: v${n} };`);
  const { schemas } = documentOf(`
    ${chain.join('\n')} interface T2000 { at: Date }
    const v0 = { leaf: 1 }; ${doubling.join('\n')}
    interface Holder { node: { children: Holder['node'][] } }
    @RestController export class Api {
      @PostMapping('/chain') chain(body: RequestBody<T0>) { return body; }
      @GetMapping('/doubling') doubling() { return v30; }
      @PostMapping('/loop') loop(body: RequestBody<Holder['node']>) {}
    }`).components;
  expect(schemas.T0.properties.next).toEqual(ref('T1'));
  expect(schemas.T0Input.properties.next).toEqual(ref('T1Input'));
  const [name, loop] = Object.entries(schemas).find(([, { properties }]) => properties?.children);
  expect(loop.properties.children.items).toEqual(ref(name));
});

test("the comment on a package's generic type describes no data", () => {
  const project = build({
    'node_modules/tools/package.json': '{ "name": "tools", "types": "index.d.ts" }',
    'node_modules/tools/index.d.ts': `
      /** Makes all optional. @example Loose<Pet> */ export type Loose<T> = { [K in keyof T]?: T[K] };
      /** A list with something in it. @minItems 1 */ export type Filled<T> = T[];
      /** One page. */ export type Page<T> = { items: T[] };`,
    'app.ts': `import type { Filled, Loose, Page } from 'tools';
      interface Pet { names: Filled<string> }
      @RestController export class Pets {
        @PostMapping('/') add(pet: RequestBody<Loose<Pet>>): Page<string> { return { items: pet.names ?? [] }; }
      }`,
  });
  const text = project.read('prewire/openapi.json');
  expect(project.report).toBe('');
  expect(text).not.toMatch(/Makes all optional|Loose<Pet>|something in it/);
  expect(text).toContain('minItems');
  expect(text).toContain('One page.');
});

test('the same sources give the same bytes', () => {
  expect(build(SHELTER).read('prewire/openapi.json')).toBe(build(SHELTER).read('prewire/openapi.json'));
});

test('an application without controllers has an empty document', () => expectValid(documentOf('export {};')));

test('a misspelt key of the option is an error', () => {
  expect(build('export {};', { entry: { openapi: { titel: 'API' } } }).codes).toEqual(['invalid-option']);
});
