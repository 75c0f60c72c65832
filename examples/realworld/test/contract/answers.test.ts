// Sends requests that are made from the document, and checks each answer against it.
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clientOf, DRAFT, PASSWORD, publish } from '../support/client.js';
import { startConduit } from './conduit.js';

const { origin, document } = await startConduit();
const ajv = addFormats(new Ajv({ strict: false })).addSchema({ components: document.components }, 'api');
const validatorOf = (schema) => ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')));

const operations = Object.entries(document.paths).flatMap(([path, item]) =>
  Object.entries(item).map(([method, operation]) => ({ path, method: method.toUpperCase(), ...operation })),
);

const STRAY = fc.constantFrom(null, '', ' ', 'nul\0', -1, 1.5, 2 ** 53, true, [], {}, 'x'.repeat(300));

/** Mostly values that fit the schema. `known` has values that the database holds, by the name of their field. */
function near(schema, known, name = '') {
  if (schema.$ref) return near(document.components.schemas[schema.$ref.split('/').at(-1)], known, name);
  const { properties = {}, required = [], minLength = 1, minimum = 0, maximum = 9 } = schema;
  const byType = {
    null: () => fc.constant(null),
    boolean: () => fc.boolean(),
    integer: () => fc.integer({ min: Math.max(minimum, 0), max: Math.min(maximum, 9) }),
    string: () => (schema.format === 'email' ? fc.emailAddress() : fc.string({ unit: 'grapheme', minLength })),
    array: () => fc.array(near(schema.items, known), { maxLength: 3 }),
    object: () => {
      const fields = Object.entries(properties).map(([key, field]) => [key, near(field, known, key)]);
      return fc.record(Object.fromEntries(fields), { requiredKeys: required });
    },
  };
  const fitting =
    schema.anyOf?.map((one) => near(one, known, name)) ?? [schema.type].flat().map((type) => byType[type]());
  return fc.oneof(
    { arbitrary: STRAY, weight: 1 },
    { arbitrary: fc.oneof(...fitting), weight: 8 },
    ...(name in known ? [{ arbitrary: fc.constant(known[name]), weight: 12 }] : []),
  );
}

function requestsTo({ parameters = [], requestBody }, { known, tokens }) {
  const valuesIn = (place) => {
    const here = parameters.filter((one) => one.in === place);
    const fields = here.map(({ name, schema }) => [name, near(schema, known, name)]);
    const requiredKeys = here.filter(({ required }) => required).map(({ name }) => name);
    return fc.record(Object.fromEntries(fields), { requiredKeys });
  };
  const content = requestBody?.content['application/json'];
  return fc.record({
    variables: valuesIn('path'),
    query: valuesIn('query'),
    body: content ? near(content.schema, known) : fc.constant(undefined),
    type: fc.oneof({ arbitrary: fc.constant('application/json'), weight: 9 }, fc.constant('text/csv')),
    token: fc.constantFrom(...tokens, ...tokens, 'forged', undefined),
  });
}

/** Two callers, the first with an article and a comment, and a third user whose name is taken. */
async function populate(prefix: string) {
  const users = ['a', 'b', 'c'].map((name) => `${prefix}-${name}`);
  const tokens: string[] = [];
  for (const username of users) {
    const user = { username, email: `${username}@example.com`, password: PASSWORD };
    tokens.push((await clientOf(origin)('POST', '/users', { user })).body.user.token);
  }
  const author = clientOf(origin, tokens[0]);
  const article = await publish(author, DRAFT);
  const { id } = (await author('POST', `${article}/comments`, { comment: { body: 'A comment' } })).body.comment;
  const [, , username] = users;
  const known = { id, slug: article.split('/').at(-1), username, email: `${username}@example.com`, password: PASSWORD };
  return { known, tokens: tokens.slice(0, 2) };
}

function send({ path, method }, { variables, query, body, type, token }) {
  // No URL can hold an empty segment or a dot in the place of a variable.
  const segment = (name) => encodeURIComponent(variables[name]).replace(/^\.{0,2}$/, '-');
  return fetch(`${origin}${path.replace(/\{(\w+)\}/g, (_, name) => segment(name))}?${new URLSearchParams(query)}`, {
    method,
    headers: { ...(token && { authorization: `Token ${token}` }), ...(body !== undefined && { 'content-type': type }) },
    body: JSON.stringify(body),
  });
}

test('each answer has a status that its operation lists, and fits its schema', async () => {
  const seen = new Set<number>();
  for (const operation of operations) {
    const { operationId, responses } = operation;
    const statuses = new Set<number>();
    const validators = new Map();
    for (const seed of [1, 2, 3]) {
      const requests = requestsTo(operation, await populate(`${operationId}-${seed}`));
      for (const request of fc.sample(requests, { seed, numRuns: 30 })) {
        const answer = await send(operation, request);
        const text = await answer.text();
        const exchange = `${operationId} ${JSON.stringify(request)} gave ${answer.status} ${text}`;
        statuses.add(answer.status);
        expect(Object.keys(responses), exchange).toContain(String(answer.status));
        const { content = {} } = responses[answer.status];
        const type = answer.headers.get('content-type')?.split(';')[0];
        expect(Object.keys(content), exchange).toEqual(type ? expect.arrayContaining([type]) : []);
        if (!type) continue;
        const { schema } = content[type];
        if (!validators.has(schema)) validators.set(schema, validatorOf(schema));
        expect(validators.get(schema)(JSON.parse(text)), exchange).toBe(true);
      }
    }
    expect(Math.min(...statuses), `${operationId} must succeed for some request`).toBeLessThan(300);
    for (const status of statuses) seen.add(status);
  }
  expect([...seen].sort()).toEqual([200, 201, 204, 401, 403, 404, 409, 415, 422]);
});

test('a refusal is listed only where the code can make it', () => {
  const having = (status) => operations.filter(({ responses }) => status in responses).map((one) => one.operationId);
  expect(having(403).sort()).toEqual([
    'ArticleController_change',
    'ArticleController_remove',
    'CommentController_remove',
  ]);
  expect(having(401)).not.toContain('UserController_register');
  expect(having(404)).not.toContain('ArticleController_tags');
});
