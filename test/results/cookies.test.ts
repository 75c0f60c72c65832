import { expect, test } from 'vitest';
import { ResponseEntity } from '../../runtime/index.js';

const cookie = (options) => ResponseEntity.ok().cookie('a', 'b', options).headers.get('set-cookie');

test('a lifetime is written as whole seconds, or as a date of HTTP', () => {
  expect(cookie({ maxAge: 1.9, expires: new Date(0) })).toEqual([
    'a=b; Max-Age=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Path=/; HttpOnly; SameSite=Lax',
  ]);
});

test.for([{ maxAge: NaN }, { maxAge: Infinity }, { maxAge: 1e21 }, { expires: new Date(NaN) }])(
  'a lifetime that a browser would ignore is refused: %o',
  (options) => expect(() => cookie(options)).toThrow(`A cookie's '${Object.keys(options)[0]}' needs`),
);

test.for([
  ['__Secure-a', { path: '/shop', domain: 'a.example' }, 'Domain=a.example; Path=/shop; Secure; HttpOnly'],
  ['__Host-a', {}, 'Path=/; Secure; HttpOnly'],
  ['__host-a', { secure: false, httpOnly: false }, 'Path=/; Secure'],
  ['__Host-Http-a', { httpOnly: false }, 'Path=/; Secure; HttpOnly'],
  ['_Host-a', {}, 'Path=/; HttpOnly'],
])('%s gets what its prefix requires', ([name, options, attributes]) => {
  expect(ResponseEntity.ok().cookie(name, 'b', options).headers.get('set-cookie')).toEqual([
    `${name}=b; ${attributes}; SameSite=Lax`,
  ]);
});

test.for([{ path: '/shop' }, { domain: 'a.example' }])('a __Host- cookie with %o is refused', (options) => {
  expect(() => ResponseEntity.ok().cookie('__Host-a', 'b', options)).toThrow("cannot have a 'path' or a 'domain'");
});
