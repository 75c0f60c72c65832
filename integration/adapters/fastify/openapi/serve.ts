import type { onSendAsyncHookHandler } from 'fastify';
import type { ApplicationOptions } from '../../../../runtime/api/application.js';
import type { RoutePlugin } from '../../../../runtime/web/route-table.js';
import { checkPath } from '../check-path.js';
import { prefixOf } from '../mount.js';
import { behindInterceptors, checkGuarded, type GuardTest } from './guarded.js';
import { servedDocument } from './served-document.js';
import { send, type Resource, type Site } from './site.js';
import { findSwaggerUi, serveSwaggerFiles } from './swagger-files.js';

/** The generated module that holds the document. */
interface Generated {
  documentText(): string;
}

/** Adds the routes of the `openapi` option. The document and the page's code are loaded by the first request. */
export function serveOpenApi(
  option: ApplicationOptions['openapi'],
  load: () => Generated | Promise<Generated>,
  guards: readonly GuardTest[],
): RoutePlugin {
  if (!option) return () => undefined;
  const {
    path = '/openapi.json',
    page = '/docs',
    ui = 'built-in',
    guarded = false,
    customize,
  } = option === true ? {} : option;
  checkPath('openapi.path', path);
  if (page !== false) checkPath('openapi.page', page);
  if (page === path) {
    throw new TypeError(
      `The OpenAPI document and its page are both at '${path}'. Change openapi.path or openapi.page.`,
    );
  }
  if (ui !== 'built-in' && ui !== 'swagger')
    throw new TypeError(`openapi.ui must be 'built-in' or 'swagger', not ${JSON.stringify(ui)}.`);
  if (guarded) for (const at of page === false ? [path] : [path, page]) checkGuarded(at, guards);
  const readSwaggerFile = ui === 'swagger' && page !== false ? findSwaggerUi() : undefined;

  return (mounted) => {
    const { addNativeRoute } = mounted;
    const prefix = prefixOf(mounted.scope);
    const filesPath = (page || '').replace(/\/?$/, '/');
    const siteOf = once(async (): Promise<Site> => {
      const document = await servedDocument((await load()).documentText(), prefix, customize);
      return { document, prefix, documentUrl: prefix + path, filesUrl: prefix + filesPath };
    });
    const serve = (at: string, resourceOf: () => Promise<Resource>, isPage: boolean): void => {
      if (!guarded) return addNativeRoute(at, {}, async (_request, reply) => send(reply, await resourceOf()));
      const onSend: onSendAsyncHookHandler = async (_request, reply, payload) =>
        reply.statusCode === 401
          ? (await import('./sign-in.js')).offerSignIn(reply, payload, await siteOf(), await resourceOf())
          : payload;
      addNativeRoute(at, isPage ? { onSend } : {}, behindInterceptors(mounted, at, resourceOf));
    };

    const documentOf = once(async (): Promise<Resource> => {
      const text = JSON.stringify((await siteOf()).document);
      return { headers: { 'content-type': 'application/json; charset=utf-8' }, text };
    });
    serve(path, documentOf, false);
    if (page === false) return;
    const pageOf = once(async () => {
      const { renderPage } = await (readSwaggerFile ? import('./swagger-page.js') : import('./page.js'));
      return renderPage(await siteOf());
    });
    serve(page, pageOf, true);
    if (readSwaggerFile) serveSwaggerFiles(addNativeRoute, filesPath, readSwaggerFile);
  };
}

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}
