import type { SplitPath } from './pattern.js';

/** The longest path that is matched, in characters as sent. Node's own limit on all headers is twice this. */
const MAX_PATH_LENGTH = 8192;

/** A request's path, parsed once, so that the handler, the interceptors and the CORS rules all see the same. */
export interface RequestPath extends SplitPath {
  readonly text: string;
  /** The `;` parameters of each segment, still encoded. Unset if there are none. */
  readonly parameters: readonly (string | undefined)[] | undefined;
}

/** Why a URL is rejected before matching. */
export interface PathError {
  readonly status: 400 | 414;
  readonly detail: string;
}

const NEEDS_CARE = /[%;#]|\/[/.]/;
const AUTHORITY = /^[a-z][a-z\d+.-]*:\/\/[^/?#]*/i;

/** Reads a request target. The first `skip` segments are the mount prefix, and are dropped. */
export function readPath(target: string, skip = 0): RequestPath | PathError {
  const query = target.indexOf('?');
  const raw = query < 0 ? target : target.slice(0, query);
  if (raw.length > MAX_PATH_LENGTH) {
    return { status: 414, detail: `The path is longer than ${MAX_PATH_LENGTH} characters.` };
  }
  if (skip > 0 || raw[0] !== '/' || NEEDS_CARE.test(raw)) return normalize(raw, skip);

  const segments: string[] = [];
  let start = 1;
  for (let end; (end = raw.indexOf('/', start)) >= 0; start = end + 1) segments.push(raw.slice(start, end));
  const trailingSlash = start === raw.length;
  if (!trailingSlash) segments.push(raw.slice(start));
  return { text: raw, segments, trailingSlash, parameters: undefined };
}

/** Splits before it decodes, so that `%2F` and `%3B` stay inside their segment. */
function normalize(target: string, skip: number): RequestPath | PathError {
  const raw = target.replace(AUTHORITY, '').replace(/#.*/s, '');
  if (raw !== '' && raw[0] !== '/') return { status: 400, detail: 'The path must start with a slash.' };
  if (!isWellEncoded(raw)) {
    return { status: 400, detail: 'The path has a malformed percent-escape. Encode it as UTF-8, and % itself as %25.' };
  }

  const segments: string[] = [];
  let parameters: (string | undefined)[] | undefined;
  let trailingSlash = true;
  for (const part of raw.split('/')) {
    const semicolon = part.indexOf(';');
    const segment = decodeURIComponent(semicolon < 0 ? part : part.slice(0, semicolon));
    if (segment === '.' || segment === '..') {
      return { status: 400, detail: `The path has a '${segment}' segment. Resolve it before sending the request.` };
    }
    trailingSlash = segment === '';
    if (trailingSlash || skip-- > 0) continue;
    if (semicolon >= 0) (parameters ??= [])[segments.length] = part.slice(semicolon + 1);
    segments.push(segment);
  }
  const text = `/${segments.join('/')}${trailingSlash && segments.length > 0 ? '/' : ''}`;
  return { text, segments, trailingSlash: trailingSlash || segments.length === 0, parameters };
}

function isWellEncoded(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}
