// Generates clients from the document, compiles code that uses them, and runs that code against the application.
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import openapiTypeScript, { astToString } from 'openapi-typescript';
import { generate } from 'orval';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { newUser } from '../support/client.js';
import { startConduit } from './conduit.js';

const { origin, document } = await startConduit();
const folder = join(import.meta.dirname, '.work');
await rm(folder, { recursive: true, force: true });
await mkdir(folder);

async function compile(name: string, source: string) {
  const file = join(folder, `${name}.ts`);
  await writeFile(file, source);
  const options = { strict: true, noEmit: true, skipLibCheck: true, target: 'es2022', module: 'preserve', types: [] };
  const program = ts.createProgram([file], ts.convertCompilerOptionsFromJson(options, folder).options);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))).toBe('');
  return import(file);
}

const VISIT = {
  taken: { username: ['has already been taken'] },
  anonymous: { token: ['is missing'] },
  invalid: { title: ["can't be blank"] },
  found: ['A title'],
  forbidden: { article: ['forbidden'] },
  removed: 204,
  missing: { article: ['not found'] },
};

test('a client from openapi-typescript compiles, and calls the API', async () => {
  await writeFile(join(folder, 'paths.ts'), astToString(await openapiTypeScript(structuredClone(document))));
  const { visit } = await compile(
    'with-openapi-typescript',
    `
    import createClient from 'openapi-fetch';
    import type { components, paths } from './paths.js';
    type Schemas = components['schemas'];

    export async function visit(baseUrl: string, author: Schemas['Registration'], reader: Schemas['Registration']) {
      const api = createClient<paths>({ baseUrl });
      const register = async (user: Schemas['Registration']) => ({
        authorization: 'Token ' + (await api.POST('/api/users', { body: { user } })).data?.user.token,
      });
      const errorsIn = ({ error }: { error?: Schemas['ErrorBody'] | Schemas['ProblemDetails'] }) =>
        error && 'errors' in error && error.errors;
      const [headers, ofReader] = [await register(author), await register(reader)];
      const article = { title: 'A title', description: 'A description', body: 'A body' };
      const { data } = await api.POST('/api/articles', { body: { article }, headers });
      const params = { path: { slug: data!.article.slug } };
      const listed = await api.GET('/api/articles', { params: { query: { author: author.username, limit: 5 } } });
      return {
        taken: errorsIn(await api.POST('/api/users', { body: { user: { ...author, email: 'x' + author.email } } })),
        anonymous: errorsIn(await api.GET('/api/user')),
        invalid: errorsIn(await api.POST('/api/articles', { body: { article: { ...article, title: '' } }, headers })),
        found: listed.data?.articles.map(({ title }) => title),
        forbidden: errorsIn(await api.DELETE('/api/articles/{slug}', { params, headers: ofReader })),
        removed: (await api.DELETE('/api/articles/{slug}', { params, headers })).response.status,
        missing: errorsIn(await api.GET('/api/articles/{slug}', { params })),
      };
    }

    // @ts-expect-error Only changing or deleting an article is ever forbidden.
    export type Forbidden = paths['/api/articles/{slug}']['get']['responses'][403];`,
  );
  expect(await visit(origin, newUser(), newUser())).toEqual(VISIT);
});

test('a client from orval compiles, has a type for each error status, and calls the API', async () => {
  const input = join(folder, 'openapi.json');
  await writeFile(input, JSON.stringify(document));
  await generate({ input, output: { target: join(folder, 'orval.ts'), client: 'fetch', baseUrl: origin } }, folder);
  const { visit } = await compile(
    'with-orval',
    `
    import * as api from './orval.js';

    export async function visit(author: api.Registration, reader: api.Registration) {
      async function register(user: api.Registration) {
        const answer = await api.userControllerRegister({ user });
        return { headers: { authorization: answer.status === 201 ? 'Token ' + answer.data.user.token : '' } };
      }
      const [asAuthor, asReader] = [await register(author), await register(reader)];
      const article = { title: 'A title', description: 'A description', body: 'A body' };
      const added = await api.articleControllerAdd({ article }, asAuthor);
      const slug = added.status === 201 ? added.data.article.slug : '';
      const listed = await api.articleControllerList({ author: author.username, limit: 5 });
      const taken = await api.userControllerRegister({ user: { ...author, email: 'x' + author.email } });
      const anonymous = await api.userControllerCurrent();
      const invalid = await api.articleControllerAdd({ article: { ...article, title: '' } }, asAuthor);
      const forbidden = await api.articleControllerRemove(slug, asReader);
      const removed = await api.articleControllerRemove(slug, asAuthor);
      const missing = await api.articleControllerGet(slug);
      return {
        taken: taken.status === 409 && taken.data.errors,
        anonymous: anonymous.status === 401 && anonymous.data.errors,
        invalid: invalid.status === 422 && invalid.data.errors,
        found: listed.status === 200 && listed.data.articles.map(({ title }) => title),
        forbidden: forbidden.status === 403 && forbidden.data.errors,
        removed: removed.status,
        missing: missing.status === 404 && missing.data.errors,
      };
    }

    // @ts-expect-error An article needs a body.
    export const mistake = () => api.articleControllerAdd({ article: { title: 'A title', description: '' } });`,
  );
  expect(await visit(newUser(), newUser())).toEqual(VISIT);
});
