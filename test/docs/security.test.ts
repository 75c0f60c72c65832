// The opening of the security page, run as it stands there.
import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { parsePage } from './pages.js';

test('a reader signs up, gets a token and calls the API, and no credential is logged', async () => {
  const { blocks } = await parsePage('docs/security.md');
  const named = blocks.map(({ text }) => [/^\/\/ src\/(\S+)/.exec(text)?.[1], text]).filter(([name]) => name);
  const project = build(Object.fromEntries(named));
  expect(project.report).toBe('');
  const log = [];
  const secret = 'a secret of the tests, of 32 bytes or more';
  const logger = { level: 'trace', stream: { write: (line) => log.push(line) } };
  const call = await serve(project, { config: { 'jwt.secret': secret }, logger });

  const json = { name: 'ada', password: 'open sesame' };
  expect((await call('POST /users', { json })).status).toBe(204);
  expect((await call('POST /tokens', { json: { ...json, password: 'shut sesame' } })).status).toBe(401);
  expect((await call('POST /tokens', { json: { ...json, password: 'sesame' } })).status).toBe(400);
  const { token } = (await call('POST /tokens', { json })).json;
  const headers = { authorization: `Bearer ${token}` };
  expect((await call('GET /notes/mine')).status).toBe(401);
  expect((await call('GET /notes/mine', { headers })).json).toEqual([]);
  expect((await call('DELETE /notes', { headers })).status).toBe(403);

  expect(log.join()).toContain('/tokens');
  for (const credential of ['sesame', token.split('.')[2], secret]) expect(log.join()).not.toContain(credential);
});
