// An application with a handler for each hostile input, which does nothing but bind it. Zod is the checkout's own.
import { declarations, inputs } from './hostile-inputs.mjs';
import { main } from './prewire.mjs';

const KIB = 1024;

/** Just within the default limits. A query shares its 16 KiB with the headers. */
export const FULL_SIZES = { JSON: 1024 * KIB, Form: 1024 * KIB, Query: 15 * KIB, Multipart: 16 * 1024 * KIB };

function handler({ source, contentType, type }, index) {
  const consumes = contentType ? `, consumes: '${contentType.split(';')[0]}'` : '';
  const marker = source === 'Query' ? 'RequestParam' : 'RequestBody';
  return `  @PostMapping({ path: '/${index}'${consumes} })\n  take${index}(value: ${marker}<${type}>): void {}`;
}

export const hostileSources = {
  'main.ts': main,
  'hostile.controller.ts': `
import { Interceptor, PostMapping, RestController } from 'prewire';
import type { Exchange, Int, RequestBody, RequestParam, Validated } from 'prewire';
import { z } from 'zod';
${declarations}

@Interceptor
export class Guard {
  preHandle({ request }: Exchange): boolean {
    return !request.headers['x-guarded'] || (request.body as { role?: string }).role !== 'admin';
  }
}

@RestController
export class HostileController {
${inputs.map(handler).join('\n\n')}
}`,
};

/** The request for an input of about `size` bytes. */
export function requestFor(input, size, headers) {
  const path = `/${inputs.indexOf(input)}`;
  const text = input.make(Math.floor(size));
  if (input.source === 'Query') return { path: `${path}?${text}`, headers: {}, size: text.length };
  // One byte for each character keeps the size.
  const body = Buffer.from(text, 'latin1');
  return { path, headers: { 'content-type': input.contentType, ...headers }, body, size: body.length };
}
