// Real libraries' types, as results and as bodies. It has its own command, as it needs this folder's packages.
import { beforeAll, describe, expect, test } from 'vitest';
import { buildCleanly, generatePrisma, projectOf, sourcesIn } from './support/project.js';

const ACCEPTED = sourcesIn('accepted');

const start = async (project) => (await buildCleanly(project))();
const post = (app, url, payload) => app.fastify.inject({ method: 'POST', url, payload });

const AT = '2020-01-02T00:00:00.000Z';
const PET = { name: 'Rex', age: null, kind: { is: 'dog', tricks: 2 } };

/** A handler that returns its body, a body that it takes, and a change to that body that it refuses. */
const BODIES = [
  ['/prisma/create', { title: 'a', authorId: 1, tags: { set: ['x'] } }, { authorId: '1' }],
  ['/prisma/pick', { role: 'READER', joined: AT }, { role: 'ADMIN' }],
  ['/drizzle/insert', { title: 'a', bio: null, state: 'live', at: AT, meta: { views: 1 } }, { title: null }],
  ['/kysely/insert', { name: 'Ann', nickname: null, address: '{}' }, { id: 'one' }],
  ['/kysely/update', { nickname: null }, { name: null }],
  ['/typeorm/entity', { id: 1, name: 'Ann', books: [] }, { books: [{}] }],
  ['/typeorm/partial', { printed: AT }, { printed: 'soon' }],
  ['/mongoose/raw', { title: 'a', due: AT }, { title: 1 }],
  ['/sequelize/create', { name: 'Ann', seen: null }, { id: 'one' }],
  ['/zod/inferred', PET, { kind: { is: 'dog' } }],
  ['/zod/validated', PET, { name: 'R' }],
  ['/decimal/converted', { price: '1.5' }, { price: 'much' }],
  ['/luxon/converted', { at: AT }, { at: {} }],
  ['/type-fest/partial', { opened: AT, owner: {} }, { opened: {} }],
  ['/type-fest/renamed', { owner: { firstName: 'Ann' } }, { owner: { first_name: 'Ann' } }],
  ['/type-fest/one', { a: 'x' }, { a: 1 }],
];

/** Each handler that gives a result is named as the end of its path. */
const RESULTS = Object.entries(ACCEPTED).flatMap(([file, text]) =>
  [...text.matchAll(/@GetMapping\('\/(\w+)'\)/g)].map(([, method]) => [file.replace('.ts', ''), method]),
);

describe('what builds without a word', () => {
  let app;
  beforeAll(async () => {
    const project = projectOf(ACCEPTED);
    await generatePrisma(project, 'schema.prisma');
    app = await start(project);
  });

  test.for(RESULTS)('%s: %s is sent as JSON.stringify has it', async ([library, method]) => {
    const value = await app.get(`${library.replace('-', '')}Controller`)[method]();
    const answer = await app.fastify.inject(`/${library}/${method}`);
    expect(answer.json()).toEqual(JSON.parse(JSON.stringify(value)));
  });

  test.for(BODIES)('%s checks its body, and drops what it does not declare', async ([path, body, fault]) => {
    expect((await post(app, path, { ...body, undeclared: 1 })).json()).toEqual(body);
    expect((await post(app, path, { ...body, ...fault })).statusCode).toBe(400);
  });
});

test("without strictNullChecks, only Drizzle's nullable columns take null", async () => {
  const { 'drizzle.ts': drizzle, 'main.ts': main } = ACCEPTED;
  const app = await start(projectOf({ 'drizzle.ts': drizzle, 'main.ts': main }, { strict: false }));
  const row = { title: 'a', bio: null, state: null, at: null };
  expect((await post(app, '/drizzle/insert', row)).json()).toEqual(row);
  expect((await post(app, '/drizzle/insert', { title: null })).statusCode).toBe(400);
});

test('the build says why a type is no data', async () => {
  const sources = sourcesIn('reported');
  const { output } = await projectOf(sources).prewire('check');
  const messages = output.split(/(?=\[prewire\/)/).slice(1);
  const handlers = [...sources['types.ts'].matchAll(/\/\/ ([a-z -]+)\n\s*@PostMapping\('\/(\w+)'\)/g)];
  const codesOf = (method) =>
    messages
      .filter((text) => new RegExp(`Reported\\.${method}\\b`).test(text))
      .map((text) => /\/([a-z-]+)/.exec(text)[1]);
  expect(output).not.toMatch(/error TS\d{4}:/);
  expect(
    handlers.map(([, , method]) => [method, [...new Set(codesOf(method))].sort().join(' ')]),
    output,
  ).toEqual(handlers.map(([, codes, method]) => [method, codes]));
});
