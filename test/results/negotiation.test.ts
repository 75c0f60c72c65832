import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

let call;
let bean;
beforeAll(async () => {
  const project = build(`
    interface Pet { id: Int; name: string }
    const rows = [{ id: 1, name: 'Réx', secret: 'hunter2' }];
    const changed = new Date('2020-01-02T03:04:05.678Z');

    @MessageConverter('text/csv')
    export class Csv implements MessageConverter<object[]> {
      write(items: object[]) { return [Object.keys(items[0]), ...items.map(Object.values)].join('\\n'); }
      read(text: string) {
        const [names, ...lines] = text.split('\\n').map((line) => line.split(','));
        if (lines.length === 0) throw new Error('hunter2');
        return lines.map((cells) => Object.fromEntries(names.map((name, place) => [name, cells[place]])));
      }
    }

    @RestController
    export class Pets {
      calls = 0;
      @GetMapping('/pets') list(): Pet[] { this.calls++; return rows; }
      @GetMapping('/one') one(): Pet { return rows[0]; }
      @GetMapping({ path: '/pets.csv', produces: 'text/csv' }) csv() { return ResponseEntity.ok<Pet[]>(rows).attachment('pets.csv'); }
      @PostMapping('/pets') add(pets: RequestBody<Pet[]>) { return { pets }; }

      @GetMapping({ path: '/rivals', produces: 'text/html' }) html() { return '<p>'; }
      @GetMapping('/rivals') other() { return 'other'; }
      @PutMapping('/rivals') replace() {}
      @GetMapping({ path: '/either', produces: ['text/html', 'text/plain'] }) either() { return 'text'; }
      @GetMapping({ path: '/sole', produces: 'text/html' }) sole() { return '<p>'; }

      @GetMapping('/entity') entity() { return ResponseEntity.ok('text').etag('v1').lastModified(changed); }
      @GetMapping('/weak') weak() { return ResponseEntity.ok('text').etag('W/"v1"'); }
      @GetMapping('/gone') gone() { return ResponseEntity.status(410, 'text').etag('v1'); }
      @GetMapping('/future') future() { return ResponseEntity.ok().lastModified(new Date('2999-01-01')); }

      async state(id: PathVariable<Int>) { return id === 1 ? { etag: 'v1', lastModified: changed } : id === 2 ? undefined : null; }
      @GetMapping('/early/{id}') @Preconditions('state') early(id: PathVariable<Int>): Pet[] | undefined {
        this.calls++;
        return id === 1 ? rows : undefined;
      }
      @PutMapping('/early/{id}') @Preconditions('state') put() { this.calls++; }
    }`);
  call = await serve(project);
  bean = call.app.get('pets');
});

describe('a message converter', () => {
  const [CSV, JSON_TEXT] = ['id,name\n1,Réx', '[{"id":1,"name":"Réx"}]'];

  test.for([
    ['text/csv', CSV],
    ['text/*', CSV],
    ['application/json;q=0.5, text/csv', CSV],
    ['application/json;q=0, */*', CSV],
    ['text/csv;q=0.5, application/json', JSON_TEXT],
    ['text/html, */*;q=0.8', JSON_TEXT],
    ['', JSON_TEXT],
    ['application/json;q=0.1, */*', CSV],
    ['application/*;q=0.1, */*;q=0.5', CSV],
    ['text/*, text/csv;q=0.1, application/json;q=0.5', JSON_TEXT],
  ])('is chosen by Accept: %s', async ([accept, text]) => {
    const type = `${text === CSV ? 'text/csv' : 'application/json'}; charset=utf-8`;
    expect(await call('GET /pets', { headers: { accept } })).toMatchObject({
      text,
      headers: { 'content-type': type, vary: 'Accept' },
    });
  });

  test('is chosen by produces, and only for its type', async () => {
    expect((await call('GET /pets.csv')).text).toBe(CSV);
    expect((await call('GET /one', { headers: { accept: 'text/csv, */*' } })).json).toEqual({ id: 1, name: 'Réx' });
  });

  test('a 406 comes before the handler runs', async () => {
    bean.calls = 0;
    expect((await call('GET /pets', { headers: { accept: 'text/xml' } })).json).toMatchObject({
      status: 406,
      available: ['application/json', 'text/csv'],
    });
    expect(bean.calls).toBe(0);
  });

  test('reads a body, which is then checked', async () => {
    const post = async (body, type = 'text/csv') =>
      (await call('POST /pets', { body, headers: { 'content-type': type } })).json;
    expect(await post('id,name,admin\n2,Tom,yes')).toEqual({ pets: [{ id: 2, name: 'Tom' }] });
    expect(await post('id,name\nx,Tom')).toMatchObject({ status: 400, errors: [{ in: 'body', path: '[0].id' }] });
    expect(await post('id')).toMatchObject({ status: 400, detail: 'The body is not valid text/csv.' });
    expect(await post('<a/>', 'text/xml')).toMatchObject({ status: 415, supported: ['application/json', 'text/csv'] });
  });
});

test.for([
  ['GET /rivals', 'text/html', 'Accept'],
  ['GET /rivals', 'text/plain', 'Accept'],
  ['HEAD /rivals', '*/*', 'Accept'],
  ['GET /either', 'text/plain', 'Accept'],
  ['PUT /rivals', 'text/html', undefined],
  ['GET /sole', 'text/html', undefined],
])('%s for %s has Vary: %s', async ([line, accept, vary]) => {
  const { status, headers } = await call(line, { headers: { accept } });
  expect([status < 300, headers.vary]).toEqual([true, vary]);
});

describe('conditional requests', () => {
  const [BEFORE, AT] = ['Thu, 02 Jan 2020 03:04:04 GMT', 'Thu, 02 Jan 2020 03:04:05 GMT'];

  // The statuses for a GET and for a PUT.
  test.for([
    [{}, 200, 204],
    [{ 'if-none-match': '"v1"' }, 304, 412],
    [{ 'if-none-match': '"a,b", W/"v1"' }, 304, 412],
    [{ 'if-none-match': '*' }, 304, 412],
    [{ 'if-none-match': '"v0"', 'if-modified-since': AT }, 200, 204],
    [{ 'if-modified-since': AT }, 304, 204],
    [{ 'if-modified-since': 'Thursday, 02-Jan-20 03:04:05 GMT' }, 304, 204],
    [{ 'if-modified-since': 'Thu Jan  2 03:04:05 2020' }, 304, 204],
    [{ 'if-modified-since': BEFORE }, 200, 204],
    [{ 'if-modified-since': '2030' }, 200, 204],
    [{ 'if-modified-since': `${AT}, ${AT}` }, 200, 204],
    [{ 'if-match': '"v0", "v1"' }, 200, 204],
    [{ 'if-match': '*' }, 200, 204],
    [{ 'if-match': 'W/"v1"' }, 412, 412],
    [{ 'if-match': '"v0"', 'if-none-match': '"v1"' }, 412, 412],
    [{ 'if-match': '"v1"', 'if-unmodified-since': BEFORE }, 200, 204],
    [{ 'if-unmodified-since': BEFORE }, 412, 412],
    [{ 'if-unmodified-since': AT }, 200, 204],
    [{ 'if-unmodified-since': 'soon' }, 200, 204],
  ])('%j', async ([headers, ofGet, ofPut]) => {
    bean.calls = 0;
    const lines = ['GET /entity', 'HEAD /entity', 'GET /early/1', 'PUT /early/1'];
    const answers = await Promise.all(lines.map((line) => call(line, { headers })));
    expect(answers.map(({ status }) => status)).toEqual([ofGet, ofGet, ofGet, ofPut]);
    expect(bean.calls).toBe([ofGet, ofPut].filter((status) => status < 300).length);
  });

  test('a 304 has the validators and Vary, and nothing of the body', async () => {
    const { headers, text } = await call('GET /early/1', { headers: { 'if-none-match': '"v1"' } });
    expect(headers).toMatchObject({ etag: '"v1"', 'last-modified': AT, vary: 'Accept' });
    expect([text, headers['content-type'], headers['content-length']]).toEqual(['', undefined, undefined]);
  });

  test.for([
    ['GET /weak', { 'if-none-match': '"v1"' }, 304],
    ['GET /weak', { 'if-match': 'W/"v1"' }, 412],
    ['GET /gone', { 'if-none-match': '"v1"' }, 410],
    ['GET /early/2', { 'if-match': '"v1"' }, 404],
    ['PUT /early/2', { 'if-match': '*' }, 412],
    ['PUT /early/2', { 'if-none-match': '*' }, 204],
    ['PUT /early/3', { 'if-none-match': '*' }, 204],
  ])('%s with %j is a %i', async ([line, headers, status]) => {
    expect((await call(line, { headers })).status).toBe(status);
  });

  test('Last-Modified is never in the future, and is not sent after a change', async () => {
    expect(Date.parse((await call('GET /future')).headers['last-modified'])).toBeLessThanOrEqual(Date.now());
    expect((await call('PUT /early/1')).headers).not.toHaveProperty('last-modified');
  });
});
