import { createHash } from 'node:crypto';
import { html, script, type Part } from './markup.js';
import type { Resource } from './site.js';

interface Page extends Pick<Resource, 'policy'> {
  readonly title: string;
  readonly head: Part;
  readonly body: Part;
  /** Code of Prewire's own. Data reaches it through attributes. */
  readonly code?: string;
}

const hashOf = (code: string): string => `'sha256-${createHash('sha256').update(code).digest('base64')}'`;

/** Whatever the page's `policy` does not allow is forbidden, except inline styles and its own `code`. */
export function resourceOf({ title, head, body, code, policy }: Page): Resource {
  const directives: Record<string, string> = {
    'default-src': "'none'",
    'style-src': "'unsafe-inline'",
    'frame-ancestors': "'self'",
    ...policy,
  };
  if (code) directives['script-src'] = `${directives['script-src'] ?? ''} ${hashOf(code)}`.trim();
  return {
    policy: directives,
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': Object.entries(directives)
        .map((directive) => directive.join(' '))
        .join('; '),
    },
    text: html`<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>${title}</title>
          ${head}
        </head>
        <body>
          ${body}${code && script(code)}
        </body>
      </html>`.text,
  };
}
