import { Validator } from '@seriousme/openapi-schema-validator';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const SOURCE = `
  export interface Pet {
    name: string;
    /** Its old name. @deprecated Use name. */ nick?: string;
  }
  /** The pet has left the shelter. */
  export class Gone extends Error {}
  export class Busy extends Error {}
  enum Status { Accepted = 202 }
  const REX: Pet = { name: 'Rex' };
  const teapot = () => ResponseEntity.status(418);
  function conflict() { return new ResponseEntity(REX, 409); }

  @RestController('/entities')
  export class Entities {
    /** @returns The pet. */
    @GetMapping('/many') async many(n: RequestParam<Int>): Promise<ResponseEntity<Pet>> {
      const unused = () => { return ResponseEntity.status(500); };
      const created = ResponseEntity.created('/pets/1', REX).header('x-a', 'b');
      if (n === 1) return created.etag('v1');
      if (n === 2) return await this.accepted();
      if (n === 3) return teapot();
      if (n === 4) return conflict();
      return n === 5 ? ResponseEntity.notFound() : ResponseEntity.ok(REX);
    }
    private async accepted() { return ResponseEntity.status(Status.Accepted, REX); }
    @GetMapping('/dynamic') dynamic(n: RequestParam<Int>) { return n > 0 ? ResponseEntity.status(n, REX) : ResponseEntity.noContent(); }
    @GetMapping('/reassigned') reassigned() { let entity = ResponseEntity.ok(REX); entity = conflict(); return entity; }
    @GetMapping('/overridable') overridable() { return this.make(); }
    make() { return ResponseEntity.ok(REX); }
    @GetMapping('/declared') @ResponseStatus(201) declared() { return this.make(); }
    @GetMapping('/contradicted') @ResponseStatus(201) contradicted() { return ResponseEntity.ok(REX); }
    @GetMapping('/bodies') bodies(n: RequestParam<Int>): ResponseEntity<Pet | { reason: string } | string> {
      const row = { name: 'Rex', secret: 1 };
      return n === 0 ? ResponseEntity.ok(row) : n === 1 ? ResponseEntity.status(409, { reason: 'No.' }) : ResponseEntity.status(410, 'Gone.');
    }
    @GetMapping('/mixed') mixed(n: RequestParam<Int>) { return n > 0 ? REX : ResponseEntity.status(303).header('location', '/'); }
  }

  /** Animals. */
  @RestController('/pets') @ApiTags('Pets', 'Shop')
  export class Pets {
    /** Finds a pet. @deprecated Use search. */
    @GetMapping('/old') @ApiTags('Legacy') old(/** @deprecated It is ignored. */ page?: RequestParam<Int>): Pet {
      throw page ? new Gone() : new Busy();
    }
    @GetMapping('/gaps') gaps(): { names: (string | undefined)[]; pets: (Pet | undefined)[]; pair: [Pet, Pet?] } {
      return { names: [undefined], pets: [undefined, REX], pair: [REX, undefined] };
    }
    @ExceptionHandler @ResponseStatus(410) gone(error: Gone) { return { gone: true }; }
    @ExceptionHandler busy(error: Busy) { return ResponseEntity.status(423); }
  }

  @RestController('/headers')
  export class Headers {
    @GetMapping('/required') required(token: RequestHeader<string, 'Authorization'>, accept: RequestHeader<string>, from: RequestHeader<string>) {}
    @GetMapping('/optional') @ApiTags('Legacy') optional(authorization?: RequestHeader<string>) {}
    @GetMapping({ path: '/condition', headers: 'Authorization' }) condition() {}
    @GetMapping('/guarded') guarded(authorization: RequestHeader<string>) {}
  }
  @Interceptor({ include: '/headers/guarded' }) @SecurityScheme('bearer', { type: 'http', scheme: 'bearer' })
  export class Guard implements HandlerInterceptor { preHandle() { return true; } }`;

let project, document, call;
beforeAll(async () => {
  project = build(SOURCE);
  expect(project.report).toBe('');
  document = JSON.parse(project.read('prewire/openapi.json'));
  call = await serve(project);
});

const PET = { $ref: '#/components/schemas/Pet' };
const get = (path) => document.paths[path].get;
const statusesOf = (path) => Object.keys(get(path).responses).filter((key) => key !== 'default' && key !== '400');

test('the document is valid', async () => {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
});

describe('a ResponseEntity', () => {
  test('is listed under each status that it is sent with, and has content only where it has a body', async () => {
    const { responses } = get('/entities/many');
    expect(statusesOf('/entities/many')).toEqual(['200', '201', '202', '404', '409', '418']);
    for (let n = 0; n <= 5; n++) {
      const { status, text } = await call(`GET /entities/many?n=${n}`);
      expect(responses[status].content).toEqual(text ? { 'application/json': { schema: PET } } : undefined);
    }
    expect([responses[200].description, responses[404].description]).toEqual(['The pet.', 'Not Found']);
  });

  test('has under each status the members of its declared type that go with it', () => {
    const { responses } = get('/entities/bodies');
    const reason = { type: 'object', properties: { reason: { type: 'string' } }, required: ['reason'] };
    expect([200, 409, 410].map((status) => responses[status].content)).toEqual([
      { 'application/json': { schema: PET } },
      { 'application/json': { schema: reason } },
      { 'text/plain': { schema: { type: 'string' } } },
    ]);
  });

  test.each([
    ['dynamic', ['204', '2XX']],
    ['reassigned', ['2XX']],
    ['overridable', ['2XX']],
    ['declared', ['201']],
    ['contradicted', ['200']],
    ['mixed', ['200', '303']],
  ])('that is %s is listed under %j', (name, statuses) => {
    expect(statusesOf(`/entities/${name}`)).toEqual(statuses);
  });
});

test('a handled error is described by the comment of its class, or else by its status', () => {
  const { responses } = get('/pets/old');
  expect([responses[410].description, responses[423].description]).toEqual(['The pet has left the shelter.', 'Locked']);
});

test('an item that may be undefined is sent as null, which its schema allows', async () => {
  const rex = { name: 'Rex' };
  expect((await call('GET /pets/gaps')).json).toEqual({ names: [null], pets: [null, rex], pair: [rex, null] });
  const { names, pets, pair } = get('/pets/gaps').responses[200].content['application/json'].schema.properties;
  const petOrNull = { anyOf: [PET, { type: 'null' }] };
  expect([names.items, pets.items]).toEqual([{ type: ['string', 'null'] }, petOrNull]);
  expect(pair.prefixItems).toEqual([PET, petOrNull]);
});

test('the text of @deprecated is kept', () => {
  expect(get('/pets/old')).toMatchObject({
    summary: 'Finds a pet.',
    description: 'Finds a pet.\n\nDeprecated: Use search.',
    deprecated: true,
    parameters: [{ deprecated: true, description: 'Deprecated: It is ignored.' }],
  });
  expect(document.components.schemas.Pet.properties.nick).toEqual({
    type: 'string',
    description: 'Its old name.\n\nDeprecated: Use name.',
    deprecated: true,
  });
});

test('Authorization is a security scheme, and no parameter', () => {
  const operations = ['required', 'optional', 'condition', 'guarded'].map((name) => get(`/headers/${name}`));
  expect(operations.flatMap(({ parameters = [] }) => parameters.map(({ name }) => name))).toEqual(['from']);
  const header = { AuthorizationHeader: [] };
  expect(operations.map(({ security }) => security)).toEqual([[header], [header, {}], [header], [{ bearer: [] }]]);
  expect(document.components.securitySchemes).toEqual({
    bearer: { type: 'http', scheme: 'bearer' },
    AuthorizationHeader: { type: 'apiKey', in: 'header', name: 'Authorization' },
  });
});

describe('@ApiTags', () => {
  test("replaces the name of the class, and a handler's tags are added", () => {
    const tags = ['/pets/gaps', '/pets/old', '/headers/optional', '/headers/required'].map((path) => get(path).tags);
    expect(tags).toEqual([['Pets', 'Shop'], ['Pets', 'Shop', 'Legacy'], ['Legacy'], ['Headers']]);
    expect(document.tags).toEqual([
      { name: 'Entities' },
      { name: 'Headers' },
      { name: 'Legacy' },
      { name: 'Pets', description: 'Animals.' },
      { name: 'Shop' },
    ]);
  });

  test('is an error where it has no effect, or no name', () => {
    const { codes } = build(`
      @Service @ApiTags('A') export class NoController {}
      @RestController export class NoHandler { @ApiTags('A') find() {} }
      @RestController export class Blank { @GetMapping('/') @ApiTags(' ') find() {} }`);
    expect(codes).toEqual(['misplaced-decorator', 'misplaced-decorator', 'invalid-argument']);
  });
});

describe('openapi.customize', () => {
  test('edits the served document and its page, once', async () => {
    const customize = vi.fn(async (edited) => {
      await Promise.resolve();
      edited.info.title = 'The shelter';
      delete edited.paths['/pets/old'];
    });
    const served = await serve(project, { openapi: { customize } });
    const [{ json }, page] = await Promise.all([served('GET /openapi.json'), served('GET /docs')]);
    expect([json.info.title, '/pets/old' in json.paths]).toEqual(['The shelter', false]);
    expect(page.text).toContain('The shelter');
    expect(page.text).not.toContain('Use search.');
    expect(customize).toHaveBeenCalledOnce();
  });

  test.each([
    ['throws', () => Promise.reject(new Error('No.')), 'No.'],
    ['returns a copy', (edited) => ({ ...edited, paths: {} }), 'Edit it in place.'],
  ])('that %s is a logged 500, so that nothing unedited is served', async (_name, customize, message) => {
    const lines = [];
    const logger = { stream: { write: (line) => lines.push(line) } };
    const served = await serve(project, { openapi: { customize }, logger });
    expect((await served('GET /openapi.json')).status).toBe(500);
    expect(lines.join()).toContain(message);
  });
});
