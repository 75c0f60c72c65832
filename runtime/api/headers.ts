// Users' text enters response headers through these functions, which encode it or refuse it.

import { percentEncoded } from './percent-encoding.js';

/** The attributes of a cookie. By default it has `Path=/`, `HttpOnly` and `SameSite=Lax`. */
export interface CookieOptions {
  /** Seconds until the cookie expires. Zero removes it. */
  readonly maxAge?: number;
  /** When the cookie expires. With neither this nor `maxAge`, it lasts for the browser's session. */
  readonly expires?: Date;
  /** The browser sends it to this path and those below. By default `/`. */
  readonly path?: string;
  /** The browser sends it to this domain and its subdomains. By default, only to the host that set it. */
  readonly domain?: string;
  /** The browser sends it over HTTPS only. By default, only if `sameSite` is `none`; always for a name that starts with `__Host-` or `__Secure-`. */
  readonly secure?: boolean;
  /** Hides it from the page's scripts. By default `true`. */
  readonly httpOnly?: boolean;
  /** Which requests from other sites carry it. By default `lax`. */
  readonly sameSite?: 'strict' | 'lax' | 'none';
}

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const PRINTABLE_BUT_SEMICOLON = /^[ -:<-~]*$/;
const ENTITY_TAG = /^(W\/)?"[!#-~]*"$/;
/** All but the unreserved characters of RFC 3986. */
const RESERVED = /[^\w.~-]+/g;

function checked(text: string, allowed: RegExp, what: string): string {
  if (allowed.test(text)) return text;
  throw new TypeError(`${JSON.stringify(text)} cannot be ${what}: it has a character that the header does not allow.`);
}

function httpDate(date: Date, what: string): string {
  if (Number.isNaN(date.getTime())) throw new RangeError(`${what} needs a valid Date.`);
  return date.toUTCString();
}

export function setCookie(name: string, value: string, options: CookieOptions): string {
  const {
    maxAge,
    expires,
    path = '/',
    domain,
    sameSite = 'lax',
    secure = sameSite === 'none',
    httpOnly = true,
  } = options;
  // A browser silently drops a cookie that lacks what its name's prefix promises.
  const isPrefixed = /^__(?:Secure|Host|Http)-/i.test(name);
  if (/^__Host-/i.test(name) && (path !== '/' || domain !== undefined))
    throw new TypeError(
      `The cookie ${JSON.stringify(name)} cannot have a 'path' or a 'domain'. Remove that, or name it __Secure-….`,
    );
  const attribute = (text: string): string => checked(text, PRINTABLE_BUT_SEMICOLON, "a cookie's attribute");
  const parts = [
    `${checked(name, TOKEN, "a cookie's name")}=${value.replace(RESERVED, percentEncoded)}`,
    maxAge !== undefined && `Max-Age=${wholeSeconds(maxAge)}`,
    expires && `Expires=${httpDate(expires, "A cookie's 'expires'")}`,
    domain !== undefined && `Domain=${attribute(domain)}`,
    `Path=${attribute(path)}`,
    (secure || isPrefixed) && 'Secure',
    (httpOnly || /^__(?:Host-)?Http-/i.test(name)) && 'HttpOnly',
    `SameSite=${attribute(sameSite).replace(/^./, (first) => first.toUpperCase())}`,
  ];
  return parts.filter(Boolean).join('; ');
}

/** A browser ignores `NaN`, `Infinity` and `1e+21`, and would keep the cookie for its session. */
function wholeSeconds(maxAge: number): number {
  const seconds = Math.floor(maxAge);
  if (Number.isSafeInteger(seconds)) return seconds;
  throw new RangeError(`A cookie's 'maxAge' needs a number of seconds, not ${maxAge}.`);
}

/** Puts a tag in quotes, unless it has them. */
export function entityTag(tag: string): string {
  const quoted = /^(W\/)?".*"$/.test(tag) ? tag : `"${tag}"`;
  return checked(quoted, ENTITY_TAG, 'an ETag');
}

/** RFC 9110 forbids a date in the future: a client that sent it back would miss the changes until then. */
export function modificationDate(date: Date): string {
  return httpDate(new Date(Math.min(date.getTime(), Date.now())), 'Last-Modified');
}

/** RFC 6266: a plain name for old clients, and the exact one where that differs. */
export function contentDisposition(filename: string): string {
  const plain = filename.replace(/[^ -~]|["\\/%]/gu, '_');
  const exact = plain === filename ? '' : `; filename*=UTF-8''${filename.replace(RESERVED, percentEncoded)}`;
  return `attachment; filename="${plain}"${exact}`;
}
