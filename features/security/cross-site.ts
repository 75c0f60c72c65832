// Protection against cross-site request forgery, by the headers that a browser sets and a page cannot.
import type { TLSSocket } from 'node:tls';
import type { Exchange } from 'prewire';
import type { Authenticator } from './authenticator.js';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** The schemes of `Authorization` that a browser adds by itself. */
const AMBIENT_SCHEME = /^(?:basic|digest|negotiate|ntlm)\b/i;

/** Whether another site's page may have made a browser send this request with its user's credentials. */
export function mayBeForged(exchange: Exchange, authenticator: Authenticator): boolean {
  if (SAFE_METHODS.includes(exchange.request.method) || !isCrossOrigin(exchange)) return false;
  return (authenticator.usesAmbientCredentials ?? hasAmbientCredentials(exchange)) && !isAllowedByCors(exchange);
}

/** A sibling subdomain counts as another origin. Without either header, the client is not a browser. */
function isCrossOrigin({ request }: Exchange): boolean {
  const { origin, 'sec-fetch-site': site } = request.headers;
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  if (origin === undefined) return false;
  if (!URL.canParse(origin)) return true;
  const { protocol, host } = new URL(origin);
  const own = `${protocol}//${request.host}`;
  return !URL.canParse(own) || new URL(own).host !== host;
}

function hasAmbientCredentials({ request }: Exchange): boolean {
  const { cookie, authorization = '' } = request.headers;
  const socket = request.raw.socket as Partial<TLSSocket> | undefined;
  return cookie !== undefined || AMBIENT_SCHEME.test(authorization) || socket?.getPeerX509Certificate?.() !== undefined;
}

/** The rule, Prewire's or a plugin's, has set its headers by now. One that does not allow credentials does not count. */
function isAllowedByCors({ request, reply }: Exchange): boolean {
  const { origin } = request.headers;
  const allowsOrigin = origin !== undefined && reply.getHeader('access-control-allow-origin') === origin;
  return allowsOrigin && String(reply.getHeader('access-control-allow-credentials')) === 'true';
}
