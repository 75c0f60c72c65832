// A browser sends cookies and Basic credentials when it opens a page, but never a token. So the body of a guarded page's
// 401 is a form, which fetches the page with the token and puts it in its own place. The token is never stored.
import type { FastifyReply } from 'fastify';
import type { SecurityScheme } from '../../../../runtime/api/interception.js';
import { resourceOf } from './frame.js';
import { html } from './markup.js';
import type { Resource, Site } from './site.js';
import { STYLE } from './style.js';

const CODE = `document.forms[0].onsubmit = async (event) => {
  event.preventDefault();
  const notice = document.querySelector('[role=alert]');
  const fields = [...document.querySelectorAll('input')].flatMap(({ value, dataset: { header, scheme, schemes } }) => {
    const secret = scheme ? value.trim().replace(/^bearer +/i, '') : value.trim();
    return secret ? { header, secret, value: scheme + secret, schemes: JSON.parse(schemes) } : [];
  });
  try {
    const response = await fetch(location.href, { headers: fields.map(({ header, value }) => [header, value]) });
    if (!response.ok) throw new Error('The server answered ' + response.status + '.');
    const page = await response.text();
    window.signedIn = fields;
    document.open();
    document.write(page);
    document.close();
    if (location.hash) location.replace(location.hash);
  } catch ({ message }) {
    notice.textContent = 'You are not signed in. ' + message;
  }
};`.replace(/\n\s*/g, '\n');

const isBearer = ({ type, scheme }: SecurityScheme): boolean =>
  type === 'http' && String(scheme).toLowerCase() === 'bearer';

/** The body of a 401 for `page`. An application's own HTML, and an answer to a client that is no browser, stay as they are. */
export function offerSignIn(reply: FastifyReply, payload: unknown, { document }: Site, page: Resource): unknown {
  const isHtml = (header: unknown): boolean => String(header).includes('text/html');
  const isReplaceable = !payload || typeof payload === 'string' || Buffer.isBuffer(payload);
  if (!isReplaceable || !isHtml(reply.request.headers.accept) || isHtml(reply.getHeader('content-type')))
    return payload;

  const schemes = Object.entries(document.components.securitySchemes ?? {}) as [string, SecurityScheme][];
  const bearers = schemes.filter(([, scheme]) => isBearer(scheme)).map(([name]) => name);
  const asksForBearer = /(?:^|,)\s*bearer\b/i.test(String(reply.getHeader('www-authenticate')));
  const fields = [
    ...(asksForBearer || bearers.length > 0
      ? [{ label: 'Bearer token', header: 'authorization', scheme: 'Bearer ', names: bearers }]
      : []),
    ...schemes
      .filter(([, scheme]) => scheme.type === 'apiKey' && scheme['in'] === 'header')
      .map(([name, { name: header }]) => ({
        label: String(header),
        header: String(header),
        scheme: '',
        names: [name],
      })),
  ];
  if (fields.length === 0) return payload;

  const inputs = fields.map(
    ({ label, header, scheme, names }) =>
      html`<label
        >${label}
        <input
          type="password"
          autocomplete="off"
          data-header="${header}"
          data-scheme="${scheme}"
          data-schemes="${JSON.stringify(names)}"
      /></label>`,
  );
  const { headers, text } = resourceOf({
    title: 'Sign in',
    head: STYLE,
    body: html`<form>
      <h1>Sign in</h1>
      ${inputs}<button>Sign in</button>
      <p role="alert"></p>
    </form>`,
    code: CODE,
    // The page that takes the form's place stays under the form's policy.
    policy: { 'connect-src': "'self'", ...page.policy },
  });
  reply.removeHeader('content-length').headers({ ...headers, 'cache-control': 'no-store' });
  return text;
}
