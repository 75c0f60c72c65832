import { beforeAll, expect, test } from 'vitest';
import { build, load } from '../support/build.js';
import { serve } from '../support/http.js';

const project = build(`
  import { z } from 'zod';
  export interface Order {
    /** @minLength 2 */ name: string;
    age: Int;
    sizes?: ('s' | 'm')[];
    lines?: { count: Int }[];
  }
  export const note = z.object({ text: z.string().min(3) });
  const show = (value: unknown, result: BindingResult, ...fields: string[]) => ({
    value: value === undefined ? 'undefined' : JSON.stringify(value),
    errors: result.errors.map((one) => [one.in, one.path, one.kind].join(' ')),
    texts: fields.map((field) => result.getFieldValues(field).join('|')),
  });
  @Interceptor({ include: '/seen' }) export class Look implements HandlerInterceptor {
    preHandle({ request }: Exchange) { return (request.body as Order).name !== 'root'; }
  }
  @RestController export class Forms {
    @PostMapping(['/orders/{id}', '/seen'])
    order(id: PathVariable<Int> | undefined, order: RequestBody<Order> | undefined, result: BindingResult) {
      return show(order, result, 'name', 'age', 'sizes', 'lines[1].count', 'secret');
    }
    @GetMapping('/search')
    search(range: RequestParam<{ from: Int }, 'range'> | null, first: BindingResult,
           page: RequestParam<{ size: Int }> | undefined, second: BindingResult) {
      return [show(range, first, 'range.from'), show(page, second, 'size')];
    }
    @PostMapping('/notes') note(body: RequestBody<Validated<typeof note>> | undefined, result: BindingResult) {
      return show(body, result, 'text');
    }
    @PostMapping('/photos') photo(body: RequestBody<{ year: Int; photo: File }> | undefined, result: BindingResult) {
      return show(body, result, 'year', 'photo');
    }
  }`);

let call;
beforeAll(async () => {
  expect(project.report).toBe('');
  call = await serve(project);
});

const post = (path, body, type = 'application/x-www-form-urlencoded') =>
  call(`POST ${path}`, { body, headers: { 'content-type': type } });

test.each(['/orders/1', '/seen'])('%s gets a valid form, or else its faults and its text', async (path) => {
  expect((await post(path, 'name=Ada&age=036')).json).toEqual({
    value: '{"name":"Ada","age":36}',
    errors: [],
    texts: ['Ada', '036', '', '', ''],
  });
  const invalid = await post(path, 'name=A&age=old&sizes=s&sizes=xl&lines[0].count=1&lines[7].count=x&secret=1');
  expect(invalid.json).toEqual({
    value: 'undefined',
    errors: ['body name invalid', 'body age wrong-type', 'body sizes[1] wrong-type', 'body lines[1].count wrong-type'],
    texts: ['A', 'old', 's|xl', 'x', ''],
  });
});

test('the value is still required, in the document too', async () => {
  expect((await post('/orders/1', '')).json.errors).toEqual(['body name missing', 'body age missing']);
  expect((await call('POST /orders/1')).json).toMatchObject({ value: 'undefined', errors: ['body  missing'] });
  expect(JSON.parse(project.read('prewire/openapi.json')).paths['/notes'].post.requestBody.required).toBe(true);
});

test('other parameters, and a body that cannot be read, are refused as ever', async () => {
  const { status, json } = await post('/orders/x', 'name=A');
  expect([status, json.errors.map(({ path }) => path)]).toEqual([400, ['id']]);
  expect((await post('/orders/1', '{', 'application/json')).status).toBe(400);
  expect((await post('/orders/1', 'a', 'text/csv')).status).toBe(415);
  expect((await post('/seen', 'name=root')).status).toBe(403);
});

test('each query object has its own result', async () => {
  expect((await call('GET /search?range.from=x&size=5')).json).toEqual([
    { value: 'null', errors: ['query range.from wrong-type'], texts: ['x'] },
    { value: '{"size":5}', errors: [], texts: ['5'] },
  ]);
});

test('it works for JSON, a schema and an upload', async () => {
  expect((await call('POST /orders/1', { json: { name: 7, age: 1 } })).json).toMatchObject({
    value: 'undefined',
    texts: ['7', '1', '', '', ''],
  });
  expect((await post('/notes', 'text=hi')).json).toEqual({
    value: 'undefined',
    errors: ['body text invalid'],
    texts: ['hi'],
  });
  const form = new FormData();
  form.set('year', 'last');
  form.set('photo', new File(['x'], 'a.png'));
  const upload = new Response(form);
  const answer = await post('/photos', Buffer.from(await upload.arrayBuffer()), upload.headers.get('content-type'));
  expect(answer.json).toEqual({ value: 'undefined', errors: ['body year wrong-type'], texts: ['last', ''] });
});

test('one that is made by hand has initial values, and takes faults by field', () => {
  const result = new (load('prewire').BindingResult)({ tags: ['a'], labels: { 'app.name': 'x' } });
  const fields = ['tags[0]', 'labels.app.name', 'labels', 'constructor.name', 'tags[9].x'];
  expect([result.hasErrors(), ...fields.map((field) => result.getFieldValue(field))]).toEqual([
    false,
    'a',
    'x',
    '',
    '',
    '',
  ]);
  for (const field of ['tags[0]', 'tagsOfOld', '']) result.rejectValue(field, 'is taken');
  const pathsOf = (field) => result.getFieldErrors(field).map(({ path }) => path);
  expect([result.hasErrors(), pathsOf('tags'), pathsOf('')]).toEqual([true, ['tags[0]'], ['']]);
});
