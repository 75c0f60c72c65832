import { gzipSync } from 'node:zlib';
import compress from '@fastify/compress';
import plugin from '@fastify/multipart';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { serve } from '../support/http.js';
import { faults, multipart, refused, serveParameters, typed } from './outcomes.js';

const MIB = 1024 * 1024;
const photo = new File(['pixels'], 'é.png', { type: 'image/png' });
const large = new File([Buffer.alloc(2 * MIB)], 'large.bin');
const jsonBlob = (value, type = 'application/json') => new Blob([JSON.stringify(value)], { type });

/** A part with no file name, as curl and generated clients send JSON. */
const jsonPart = (name, text) =>
  typed(
    'multipart/form-data; boundary=b',
    `--b\r\nContent-Disposition: form-data; name="${name}"\r\nContent-Type: application/json\r\n\r\n${text}\r\n--b--\r\n`,
  );

let post;
beforeAll(async () => {
  post = await serveParameters(
    `import type { FastifyRequest } from 'fastify';
    interface Album {
      title?: string; photos?: File[]; raw?: Buffer; owner?: { name: string; age?: Int };
      lines?: { n: Int }[]; ids?: Int[]; tags?: string[]; either?: string | { a: Int };
    }
    export const statuses: unknown[] = [];
    @Interceptor({ include: '/left' }) export class Watch implements HandlerInterceptor {
      preHandle() { return statuses.push('begun') > 0; }
      afterCompletion() { statuses.push('over'); }
    }
    @RestController export class Attached {
      @PostMapping('/left') left(album: RequestBody<Album>): void { statuses.push('handled'); }
      @PostMapping('/attached') attached(album: RequestBody<Album>, request: FastifyRequest): void { seen.push(request.body); }
    }`,
    { album: 'value: RequestBody<Album>' },
  );
});

const album = async (...entries) => post('album', await multipart(entries));

describe('an object beside a file', () => {
  const owner = { name: 'Al', age: 3 };

  test.for([
    ['text', JSON.stringify(owner, null, 2)],
    ['a Blob', jsonBlob(owner)],
    ['a Blob with a charset', jsonBlob(owner, 'application/json;charset=utf-8')],
    [
      'a file with a byte-order mark',
      new File([`\uFEFF${JSON.stringify(owner)}`], 'a.json', { type: 'application/json' }),
    ],
  ])('comes as JSON in %s', async ([, value]) => {
    expect(await album(['photos', photo], ['owner', value])).toEqual({ photos: [expect.any(File)], owner });
  });

  test('so does a list, whole or item by item', async () => {
    const lines = [{ n: 1 }, { n: 2 }];
    expect(await album(['lines', JSON.stringify(lines)], ['ids', '[1,2]'])).toEqual({ lines, ids: [1, 2] });
    expect(await album(['lines', '{"n":1}'], ['lines', jsonBlob({ n: 2 })])).toEqual({ lines });
    expect(await album(['tags', jsonBlob(['a', 'b'])])).toEqual({ tags: ['a', 'b'] });
  });

  test('is checked', async () => {
    expect(await album(['owner', '{"age":1.5}'])).toEqual(
      faults('owner.name: is required', 'owner.age: must be an integer'),
    );
    expect(await album(['owner', '{"name":'])).toEqual(faults(expect.stringMatching(/^owner: is not valid JSON: ./)));
  });

  test('what can be a string or a file stays one', async () => {
    expect(await album(['title', '{}'], ['tags', '["a"]'], ['either', '{"a":1}'], ['raw', jsonBlob({})])).toEqual({
      title: '{}',
      tags: ['["a"]'],
      either: '{"a":1}',
      raw: Buffer.from('{}'),
    });
  });

  test('beyond 1 MiB, JSON and lists have 200,000 values', async () => {
    const tooMany = refused(413, 'The JSON and the lists in the body have more than 200000 values.');
    const ones = (count) => Array(count).fill(1);
    expect((await album(['ids', ones(400_000).join()])).ids).toHaveLength(400_000);
    expect(await album(['ids', ones(600_000).join()])).toEqual(tooMany);
    expect(await album(['ids', jsonBlob(ones(600_000))])).toEqual(tooMany);
    expect(await post('album', jsonPart('ids', JSON.stringify(ones(600_000))))).toEqual(tooMany);
    const name = 'x'.repeat(2 * MIB);
    expect((await post('album', jsonPart('owner', JSON.stringify({ name })))).owner.name).toHaveLength(2 * MIB);
  });
});

/** The same application, with plugins of the user's. */
async function withPlugins(...plugins) {
  const prepare = async (fastify) => {
    for (const [one, settings] of plugins) await fastify.register(one, settings);
  };
  const call = await serve(post.project, { prepare });
  return async (request, path = 'album') => {
    const answer = await call(`POST /${path}`, request);
    return answer.status === 204 ? post.project.module().seen.pop() : refused(answer.status, answer.json.detail);
  };
}

const gzipped = ({ body, headers }) => ({ body: gzipSync(body), headers: { ...headers, 'content-encoding': 'gzip' } });

describe.for([undefined, false, true, 'keyValues'])('with attachFieldsToBody: %s', (attachFieldsToBody) => {
  const own = (options = {}) =>
    attachFieldsToBody === undefined ? [] : [[plugin, { attachFieldsToBody, ...options }]];

  test.for([
    ['as it is', (request) => request],
    ['gzipped', gzipped],
  ])('an upload arrives %s', async ([, encode]) => {
    const send = await withPlugins([compress], ...own());
    const entries = [
      ['title', 'é'],
      ['photos', photo],
      ['photos', large],
      ['raw', photo],
      ['owner[name]', 'Al'],
    ];
    const { photos, ...rest } = await send(encode(await multipart(entries)));
    expect(rest).toEqual({ title: 'é', raw: Buffer.from('pixels'), owner: { name: 'Al' } });
    expect(photos.map(({ name, size }) => [name, size])).toEqual([
      ['é.png', 6],
      ['large.bin', 2 * MIB],
    ]);
    expect(photos[0].type).toBe('image/png');
    expect(await send(encode(jsonPart('owner', '{"name":"Al"}')))).toEqual({ owner: { name: 'Al' } });
    expect(await send(encode(typed('application/json', '{"title":"a"}')))).toEqual({ title: 'a' });
  });

  test('the limit counts decompressed bytes, and broken gzip is a 400', async () => {
    const send = await withPlugins([compress], ...own());
    const bomb = gzipped(await multipart(Array(9).fill(['photos', large])));
    expect(await send(bomb)).toEqual(refused(413, `The body is larger than ${16 * MIB} bytes.`));
    expect(await send({ headers: bomb.headers, body: 'not gzip' })).toMatchObject({ status: 400 });
  });

  test('gzip that no plugin decompresses is a 415', async () => {
    const send = await withPlugins(...own());
    expect(await send(gzipped(await multipart([['photos', large]])))).toEqual(
      refused(415, "Content-Encoding 'gzip' is not supported."),
    );
  });
});

describe.for([false, true, 'keyValues'])("the plugin's limits, with attachFieldsToBody: %s", (attachFieldsToBody) => {
  test.for([
    ['files', ['photos', photo]],
    ['fields', ['tags', 'a']],
    ['parts', ['tags', 'a']],
  ])('too many %s are a 413', async ([counted, entry]) => {
    const send = await withPlugins([plugin, { attachFieldsToBody, limits: { [counted]: 2 } }]);
    expect((await send(await multipart([entry, entry])))[entry[0]]).toHaveLength(2);
    expect(await send(await multipart([entry, entry, entry]))).toEqual(
      refused(413, `The body has too many ${counted}.`),
    );
  });
});

test('the plugin still attaches the fields, and its onFile still gets the stream', async () => {
  async function onFile(part) {
    part.value = String(Buffer.concat(await part.file.toArray())).toUpperCase();
  }
  const send = await withPlugins([plugin, { attachFieldsToBody: 'keyValues', onFile }]);
  const request = await multipart([
    ['_csrf', 'token'],
    ['raw', photo],
  ]);
  expect(await send(request, 'attached')).toEqual({ _csrf: 'token', raw: 'PIXELS' });
  expect(await send(request)).toEqual({ raw: Buffer.from('pixels') });
});

test.for(['', '--b\r\nContent-Disposition: form-data; name="raw"; filename="a"\r\n\r\nhalf'])(
  'an upload that the client gives up after %j does not reach the handler',
  async (start) => {
    const { statuses } = post.project.module();
    const headers = { 'content-type': 'multipart/form-data; boundary=b', 'transfer-encoding': 'chunked' };
    const { outgoing, leave } = post.call.open('POST /left', { headers });
    outgoing.write(start);
    await vi.waitUntil(() => statuses.length > 0);
    leave();
    await vi.waitUntil(() => statuses.includes('over'));
    expect(statuses.splice(0)).toEqual(['begun', 'over']);
  },
);
