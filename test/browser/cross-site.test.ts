import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { openPage, serveBlankPage } from './chromium.js';

let project;
beforeAll(() => {
  project = build(`
    import { BasicAuthenticator, PermitAll, type Authenticator, type Principal } from 'prewire/security';
    @Component export class Sessions implements Authenticator {
      authenticate({ request }: Exchange) { return request.headers.cookie === 'session=1' ? { name: 'ada', roles: [] } : undefined; }
    }
    @Configuration export class Security {
      @Bean basic() {
        const encoder = { encode: async (password: string) => password, matches: async (a: string, b: string) => a === b };
        return new BasicAuthenticator({ findUser: (name) => ({ principal: { name, roles: [] }, passwordHash: 'sesame' }) }, { encoder });
      }
    }
    @RestController export class Bank {
      transfers: string[] = [];
      @PermitAll @GetMapping('/sign-in') signIn({ reply }: Exchange) {
        reply.header('set-cookie', 'session=1; SameSite=None; Secure');
        return 'signed in';
      }
      @GetMapping('/me') me(caller: Principal) { return caller.name; }
      @PostMapping('/transfers') transfer(caller: Principal) { this.transfers.push(caller.name); return 'sent'; }
    }`);
});

const SIGN_IN = {
  cookies: (page, url) => page.goto(`${url}/sign-in`),
  // The browser answers the challenge, and remembers the credentials as it does those of its dialog.
  Basic: (page, url) => page.goto(`${url.replace('//', '//ada:sesame@')}/me`),
};

async function submitForm(page, action) {
  const answered = page.waitForResponse(action);
  await page.evaluate((action) => {
    document.body.appendChild(Object.assign(document.createElement('form'), { method: 'post', action })).submit();
  }, action);
  const response = await answered;
  await page.waitForURL(action);
  return response.status();
}

const fetchFrom = (page, url, mode) =>
  page.evaluate(
    ([url, mode]) => fetch(url, { method: 'POST', credentials: 'include', mode }).then(({ status }) => status),
    [url, mode],
  );

describe.each(Object.keys(SIGN_IN))('signed in by %s', (kind) => {
  async function signedIn(options = {}) {
    const { app, url } = await serve(project, options);
    const statuses = [];
    app.fastify.server.on('request', ({ method }, response) => {
      if (method === 'POST') response.on('finish', () => statuses.push(response.statusCode));
    });
    const page = await openPage('about:blank');
    await SIGN_IN[kind](page, url);
    return { page, url, target: `${url}/transfers`, statuses, transfers: app.get('bank').transfers };
  }

  test("the site's own form and script are served", async () => {
    const { page, url, target, transfers } = await signedIn();
    await page.goto(`${url}/me`);
    expect([await fetchFrom(page, target, 'cors'), await submitForm(page, target)]).toEqual([200, 200]);
    expect(transfers).toEqual(['ada', 'ada']);
  });

  // A 403, unlike a 401, shows that the browser did send the credentials.
  test("another site's form is refused, and its link is not", async () => {
    const { page, url, target, transfers } = await signedIn();
    const other = (await serveBlankPage()).replace('127.0.0.1', 'localhost');
    await page.goto(other);
    expect([await submitForm(page, target), transfers]).toEqual([403, []]);
    await page.goto(other);
    const followed = page.waitForResponse(`${url}/me`);
    await page.evaluate((href) => void (location.href = href), `${url}/me`);
    expect((await followed).status()).toBe(200);
  });

  test("a sibling origin's script and form are refused", async () => {
    const { page, target, statuses, transfers } = await signedIn();
    await page.goto(await serveBlankPage());
    await fetchFrom(page, target, 'no-cors');
    await submitForm(page, target);
    await expect.poll(() => statuses, { timeout: 30_000 }).toEqual([403, 403]);
    expect(transfers).toEqual([]);
  });

  test.each([
    [true, 200],
    [false, 403],
  ])('under a CORS rule with allowCredentials: %s, its form gets a %d', async (allowCredentials, status) => {
    const origin = await serveBlankPage();
    const { page, target } = await signedIn({ cors: [{ path: '/**', origins: origin, allowCredentials }] });
    await page.goto(origin);
    if (allowCredentials) expect(await fetchFrom(page, target, 'cors')).toBe(200);
    expect(await submitForm(page, target)).toBe(status);
  });
});
