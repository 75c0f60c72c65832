import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const [JSON_TYPE, FORM, MULTIPART] = ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'];

const SOURCE = `
  export interface User { name: string }
  @RestController export class Api {
    @PostMapping('/plain') plain(user: RequestBody<User>) { return user; }
    @PostMapping({ path: '/wildcard', consumes: 'application/*' }) wildcard(user: RequestBody<User>) { return user; }
    @PostMapping({ path: '/consumes', consumes: '${FORM}' }) consumes(user: RequestBody<User>) { return user; }
    @PostMapping('/file') file({ name }: RequestBody<{ name: string; photo?: File }>) { return { name }; }
    state(user: RequestBody<User>): Validators { return {}; }
    @PostMapping('/checked') @Preconditions('state') checked() { return { name: 'Ada' }; }
  }
  @Controller export class Pages {
    @PostMapping('/page') page(user: RequestBody<User>) { return user; }
  }`;

describe.for([undefined, true, false])('"forms": %s', (forms) => {
  let project;
  let call;
  beforeAll(async () => {
    project = build(SOURCE, { entry: { forms } });
    call = await serve(project);
  });
  const post = async (path) =>
    (await call(`POST ${path}`, { body: 'name=Ada', headers: { 'content-type': FORM } })).json;

  test.for(['/consumes', '/file', '/page'])('%s takes a form', async (path) => {
    expect(await post(path)).toEqual({ name: 'Ada' });
  });

  test.for(['/plain', '/wildcard'])('%s takes one only by default', async (path) => {
    expect(await post(path)).toMatchObject(forms === false ? { status: 415, supported: [JSON_TYPE] } : { name: 'Ada' });
    expect((await call(`POST ${path}`, { json: { name: 'Ada' } })).json).toEqual({ name: 'Ada' });
  });

  test("a precondition's body follows the same rule", async () => {
    expect(await post('/checked')).toMatchObject(forms === false ? { status: 415 } : { name: 'Ada' });
  });

  test('the OpenAPI document agrees', () => {
    const { paths } = JSON.parse(project.read('prewire/openapi.json'));
    const typesOf = (path) => Object.keys(paths[path].post.requestBody.content);
    expect(['/plain', '/consumes', '/file', '/page'].map(typesOf)).toEqual([
      forms === false ? [JSON_TYPE] : [JSON_TYPE, FORM],
      [FORM],
      [MULTIPART],
      [JSON_TYPE, FORM],
    ]);
  });
});
