import Fastify from 'fastify';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LIBRARY } from '../openapi/library.js';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { openPage, overflows, PHONE } from './chromium.js';

const project = build(LIBRARY);

/** Opens `url`, and fails the test if the page asks another origin for anything, or breaks its own policy. */
async function visit(url, options = {}, cookies = []) {
  const page = await openPage('about:blank', options);
  const problems = [];
  const { origin } = new URL(url);
  await page.route(
    (asked) => asked.origin !== origin,
    (route) => problems.push(route.request().url()) && route.abort(),
  );
  page.on('console', (line) => /Content.Security.Policy/i.test(line.text()) && problems.push(line.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  onTestFinished(() => expect(problems).toEqual([]));
  await page.context().addCookies(cookies.map((cookie) => ({ ...cookie, url: origin })));
  await page.goto(url);
  return page;
}

/** Sends `GET /me` from Swagger UI, where that operation is open. */
async function tryMe(page) {
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();
  return JSON.parse(await page.locator('.live-responses-table .highlight-code code').textContent());
}

async function signIn(page, label, secret) {
  await page.getByLabel(label).fill(secret);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

const ME = '/docs#/Books/Books_me';

describe('Swagger UI', () => {
  test('searches operations, and sends a request with a token from its dialog, on a phone', async () => {
    const { url } = await serve(project, { openapi: { ui: 'swagger' } });
    const page = await visit(url + ME, PHONE);
    await page.getByRole('textbox').fill('who get');
    await expect.poll(() => page.locator('.opblock').count()).toBe(1);
    await page.getByRole('button', { name: 'Authorize', exact: true }).click();
    await page.getByLabel('auth-bearer-value').fill('good');
    await page
      .locator('form', { has: page.getByLabel('auth-bearer-value') })
      .getByText('Authorize')
      .click();
    await page.locator('.close-modal').click();
    expect(await tryMe(page)).toEqual({ name: 'ada' });
    expect(await overflows(page)).toBe(false);
  });

  test('signs in with OAuth 2, at a server of another origin', async () => {
    const issuer = Fastify({ forceCloseConnections: true });
    onTestFinished(() => issuer.close());
    issuer.addContentTypeParser('*', (_request, _body, done) => done(null));
    issuer.addHook('onRequest', async (_request, reply) => {
      reply.headers({ 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' });
    });
    issuer.get('/authorize', ({ query }, reply) =>
      reply.redirect(`${query.redirect_uri}?${new URLSearchParams({ code: 'c', state: query.state })}`),
    );
    issuer.all('/token', async () => ({ access_token: 'good', token_type: 'Bearer' }));
    const origin = await issuer.listen({ port: 0, host: '127.0.0.1' });
    const authorizationCode = { authorizationUrl: `${origin}/authorize`, tokenUrl: `${origin}/token`, scopes: {} };
    const customize = ({ components }) => {
      components.securitySchemes = { bearer: { type: 'oauth2', flows: { authorizationCode } } };
    };
    const { url } = await serve(project, { openapi: { ui: 'swagger', customize } });
    const page = await openPage(url + ME);
    await page.getByRole('button', { name: 'Authorize', exact: true }).click();
    await page.locator('.modal-btn.authorize').click();
    await page.getByText('Logout').waitFor();
    await page.locator('.close-modal').click();
    expect(await tryMe(page)).toEqual({ name: 'ada' });
  });

  test('works under a contextPath', async () => {
    const { url } = await serve(project, { contextPath: '/shop', openapi: { ui: 'swagger', guarded: true } });
    const page = await visit(`${new URL(url).origin}/shop${ME}`);
    await signIn(page, 'x-api-key', 'open sesame');
    expect(await tryMe(page)).toEqual({ name: 'ada' });
  });
});

describe('a guarded page', () => {
  const openapi = { ui: 'swagger', guarded: true };

  test('asks for a token once, and stores it nowhere', async () => {
    const { url } = await serve(project, { openapi });
    const page = await visit(url + ME, PHONE);
    await signIn(page, 'Bearer token', 'bad');
    await page.getByText('You are not signed in. The server answered 401.').waitFor();
    await signIn(page, 'Bearer token', 'Bearer good');
    expect(await tryMe(page)).toEqual({ name: 'ada' });
    expect(await page.evaluate('[localStorage.length, sessionStorage.length, document.cookie]')).toEqual([0, 0, '']);
  });

  test('opens with a cookie', async () => {
    const { url } = await serve(project, { openapi });
    expect(await tryMe(await visit(url + ME, {}, [{ name: 'session', value: 'good' }]))).toEqual({ name: 'ada' });
  });

  test("opens with the browser's own dialog for Basic", async () => {
    const { url } = await serve(project, { openapi, profiles: ['basic'] });
    const page = await visit(url + ME, { httpCredentials: { username: 'ada', password: 'good' } });
    expect(await tryMe(page)).toEqual({ name: 'ada' });
  });

  test('that is built in opens at the linked operation, under a contextPath too', async () => {
    const { url } = await serve(project, { contextPath: '/shop', openapi: { guarded: true } });
    const page = await visit(`${new URL(url).origin}/shop/docs#operation-Books_pay`);
    await signIn(page, 'Bearer token', 'good');
    await page.locator('details[open]', { hasText: 'POST /shop/memberships' }).waitFor();
    expect(await page.getByText('OpenAPI document').getAttribute('href')).toBe('/shop/openapi.json');
  });
});

describe('the built-in page', () => {
  const open = async (hash, options = {}) =>
    visit(`${(await serve(project, { openapi: true })).url}/docs${hash}`, options);

  test('opens an operation from its link, with its callers and the fields of its body', async () => {
    const page = await open('#operation-Books_add');
    const operation = page.locator('details[open]');
    expect(await operation.getByRole('link', { name: 'Link to' }).getAttribute('href')).toBe('#operation-Books_add');
    expect(await operation.locator('summary').innerText()).toMatch(/^POST \/books signed in, role librarian/);
    expect(await operation.locator('h4:has-text("Body") + div dt code').allTextContents()).toEqual([
      ...['title', 'internationalStandardBookNumber', 'publisher'],
      ...['registeredCompanyName', 'parent', 'tags'],
    ]);
  });

  test('shows a union as alternatives', async () => {
    const page = await open('#operation-Books_pay');
    expect(await page.locator('details[open] li').allInnerTexts()).toEqual([
      expect.stringMatching(/^Card[^]*"card"[^]*cardVerificationValue/),
      expect.stringMatching(/^Transfer[^]*"transfer"[^]*internationalBankAccountNumber/),
    ]);
  });

  test.each([360, 800, 1100])('keeps every name on one line at %i pixels', async (width) => {
    const page = await open('', { ...PHONE, viewport: { width, height: 740 } });
    const { count, broken } = await page.evaluate(`{
      for (const details of document.querySelectorAll('details')) details.open = true;
      const names = [...document.querySelectorAll('dt code, summary code span, a[href^="#schema-"]')];
      const isBroken = (name) => {
        const range = document.createRange();
        range.selectNodeContents(name);
        return range.getClientRects().length > 1;
      };
      ({ count: names.length, broken: names.filter(isBroken).map((name) => name.textContent) });
    }`);
    expect(count).toBeGreaterThan(30);
    expect([broken, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([[], width]);
  });
});
