import Ajv from 'ajv/dist/2020.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const CONTROLLER = `
  import { Readable } from 'node:stream';
  export interface User { name: string }
  export class Refused extends Error {}
  const row = { name: 'Ann', passwordHash: 'secret' };
  class Row { passwordHash = 'secret'; toJSON(): unknown { return { name: 'Ann' }; } }

  @RestController
  export class Users {
    @GetMapping('/one') one(): User { return row; }
    @GetMapping('/list') async list(): Promise<User[]> { return [row]; }
    @GetMapping('/number') count() { return 0; }
    @GetMapping('/null') none(): User | null { return null; }
    @GetMapping('/entity') entity(): ResponseEntity<User> { return ResponseEntity.created('/one', row).etag('v1'); }
    @GetMapping('/either') either(text?: RequestParam<boolean>): User | string { return text ? 'text' : row; }
    @GetMapping('/self') self() { return new Row(); }
    @GetMapping('/unknown') unknown(): unknown { return { any: 1 }; }
    @GetMapping('/unknown-entity') unknownEntity(): unknown { return ResponseEntity.status(202, [1]); }
    @GetMapping('/unknown-text') unknownText(): unknown { return 'text'; }
    @GetMapping('/missing') missing(): User | undefined { return undefined; }
    @GetMapping('/void') nothing() {}
    @GetMapping('/empty') empty(): ResponseEntity<User> { return ResponseEntity.noContent(); }
    @GetMapping('/stream') stream() { return Readable.from(['[1]']); }
    @GetMapping('/events') async *events(): AsyncIterable<User> { yield row; }
    @GetMapping('/fetch') fetch() { return Response.json([1]); }
    @GetMapping('/refused') refused(): User { throw new Refused(); }
    @ExceptionHandler @ResponseStatus(409) onRefused(error: Refused) { return { refused: true }; }
  }

  @MessageConverter('text/csv')
  export class Csv implements MessageConverter<User[]> {
    write(users: User[]) { return users.map((user) => Object.values(user).join()).join(); }
  }`;

const ADVICE = `
  const session = { id: 's1', token: 'secret' };
  export interface Meta { id: string }
  export interface Envelope<T> { data: T; meta: Meta }

  @ControllerAdvice @Order(1) @Profile('!bare')
  export class Data implements ResponseBodyAdvice {
    beforeBodyWrite<T>(body: T, { request, reply }: Exchange): Envelope<T> {
      if (request.headers['x-fail']) throw new HttpError(403, 'No.');
      reply.header('x-seen', JSON.stringify({ ...body }));
      return { data: body, meta: session };
    }
  }

  export class Signed implements ResponseBodyAdvice {
    async beforeBodyWrite<T>(body: T) { await null; return { signed: [body], size: 1n }; }
  }
  @Configuration
  export class Signing { @Bean @Order(2) @Profile('signed & !bare') signed() { return new Signed(); } }`;

let project, call, document;
beforeAll(async () => {
  project = build({ 'users.ts': CONTROLLER, 'advice.ts': ADVICE });
  expect(project.report).toBe('');
  call = await serve(project);
  document = JSON.parse(project.read('prewire/openapi.json'));
});

const ANN = { name: 'Ann' };
const wrapped = (data) => ({ data, meta: { id: 's1' } });
const schemaOf = (path, status = 200, type = 'application/json') =>
  document.paths[path].get.responses[status].content[type].schema;

test.each([
  ['/one', 200, ANN],
  ['/list', 200, [ANN]],
  ['/number', 200, 0],
  ['/null', 200, null],
  ['/entity', 201, ANN],
  ['/either', 200, ANN],
  ['/self', 200, ANN],
  ['/unknown', 200, { any: 1 }],
  ['/unknown-entity', 202, [1]],
])('%s is cut, wrapped, and cut again', async (path, status, data) => {
  const answer = await call(`GET ${path}`);
  expect([answer.status, answer.json]).toEqual([status, wrapped(data)]);
  expect(answer.headers['x-seen']).toBe(JSON.stringify({ ...data }));
});

test.each([
  ['/either?text=true', 200, 'text'],
  ['/unknown-text', 200, 'text'],
  ['/void', 204, ''],
  ['/empty', 204, ''],
  ['/stream', 200, '[1]'],
  ['/events', 200, expect.stringContaining('data: {"name":"Ann"}\n\n')],
  ['/fetch', 200, '[1]'],
  ['/refused', 409, '{"refused":true}'],
  ['/missing', 404, expect.stringMatching(/^\{"type":"about:blank"/)],
])('%s is not wrapped', async (path, status, text) => {
  expect(await call(`GET ${path}`)).toMatchObject({ status, text });
});

test('a message converter gets the bare result', async () => {
  expect((await call('GET /list', { headers: { accept: 'text/csv' } })).text).toBe('Ann');
});

test("what it throws is handled like a handler's error, without the entity's headers", async () => {
  for (const path of ['/one', '/list', '/entity']) {
    const { status, json, headers } = await call(`GET ${path}`, { headers: { 'x-fail': 'yes' } });
    expect([status, json.detail, headers.location]).toEqual([403, 'No.', undefined]);
  }
});

test('several run in order, each while it is active, and the document allows what each profile sends', async () => {
  const fits = new Ajv({ strict: false }).compile({ ...schemaOf('/list'), components: document.components });
  for (const [profiles, expected] of [
    [[], wrapped([ANN])],
    [['signed'], { signed: [wrapped([ANN])], size: '1' }],
    [['bare'], [ANN]],
  ]) {
    const { json } = await (await serve(project, { profiles }))('GET /list');
    expect([json, fits(json)]).toEqual([expected, true]);
  }
  expect(fits({ signed: [[ANN]], size: '1' })).toBe(false);
  expect(fits(wrapped([{}]))).toBe(false);
});

test("the document does not wrap an exception handler's result or a converter's", () => {
  expect(schemaOf('/refused', 409).required).toEqual(['refused']);
  expect(schemaOf('/list', 200, 'text/csv').type).toBe('array');
});

const PETS = `export interface Pet { name: string }
  @RestController export class Pets { @GetMapping('/pet') find(): Pet { return { name: 'Rex' }; } }`;
const PET = { $ref: '#/components/schemas/Pet' };

test.each([
  ['{ return { data: body }; }', { type: 'object', properties: { data: PET }, required: ['data'] }],
  [
    ': { data?: T | null } { return {}; }',
    { type: 'object', properties: { data: { anyOf: [PET, { type: 'null' }] } } },
  ],
  ['{ return Promise.resolve(body); }', PET],
  ['{ return body ?? null; }', { anyOf: [PET, { type: 'null' }] }],
  [
    ': { data: NonNullable<T> } { return { data: body! }; }',
    { type: 'object', properties: { data: PET }, required: ['data'] },
  ],
  [': unknown { return body; }', {}],
])('the document of beforeBodyWrite<T>(body: T) %s', (method, schema) => {
  const built = build(`${PETS}
    @Component export class Advice implements ResponseBodyAdvice { beforeBodyWrite<T>(body: T) ${method} }`);
  expect(built.report).toBe('');
  const { paths } = JSON.parse(built.read('prewire/openapi.json'));
  expect(paths['/pet'].get.responses[200].content['application/json'].schema).toEqual(schema);
});

test('a type that is computed from the body is refused, as none of its fields would be sent', () => {
  const advice = ['{ return { ...body, ok: true }; }', ': { data: Partial<T> } { return { data: body }; }'].map(
    (method, place) =>
      `@Component export class Advice${place} implements ResponseBodyAdvice { beforeBodyWrite<T>(body: T) ${method} }`,
  );
  const { codes, report } = build([PETS, ...advice].join('\n'));
  expect(codes).toEqual(['unsupported-type', 'unsupported-type']);
  expect(report).toContain('the fields of Partial<T> depend on the body');
});

test('it can use request beans through a provider, but cannot be one', async () => {
  const source = (scope) => `${PETS}
    let count = 0;
    @Component @Scope('request') export class Trace { id = ++count; }
    @Component ${scope} export class Advice implements ResponseBodyAdvice {
      constructor(private readonly trace: Provider<Trace>) {}
      beforeBodyWrite<T>(body: T) { return { data: body, trace: this.trace.get().id }; }
    }`;
  const traced = await serve(build(source('')));
  expect([(await traced('GET /pet')).json.trace, (await traced('GET /pet')).json.trace]).toEqual([1, 2]);
  expect(build(source("@Scope('request')")).codes).toEqual(['scope-mismatch']);
});

describe('the build', () => {
  test('warns of advice that is never called', () => {
    const method = 'beforeBodyWrite<T>(body: T) { return { data: body }; }';
    const { report, codes } = build(`
      @RestController export class Texts {
        @GetMapping('/') text() { return ''; }
        @ExceptionHandler(Error) fail() { return { failed: true }; }
      }
      @RestController @Profile('a') export class Data { @GetMapping('/a') data() { return [1]; } }
      @Component @Profile('!a') export class Idle implements ResponseBodyAdvice { ${method} }
      export class Unregistered implements ResponseBodyAdvice { ${method} }
      @Component export class Undeclared { ${method} }`);
    expect(codes).toEqual(['idle-extension', 'idle-extension', 'idle-extension']);
    expect(report).toContain('Idle is never called as a ResponseBodyAdvice');
    expect(report).toContain('Unregistered implements ResponseBodyAdvice, but is not registered');
    expect(report).toContain("Write 'implements ResponseBodyAdvice'.");
  });

  test('emits nothing for it in an application that has none', () => {
    expect(project.read('prewire/routes.js')).toContain('body-advice');
    expect(build(PETS).read('prewire/routes.js')).not.toMatch(/advi[cs]/i);
  });
});
