import type { ApplicationOptions } from '../../../../runtime/api/application.js';
import type { OpenApiDocument } from '../../../../runtime/values/openapi.js';
import type { RoutePlugin } from '../../../../runtime/web/route-table.js';
import { checkPath } from '../check-path.js';
import { prefixOf } from '../mount.js';
import { servedDocument } from './served-document.js';

/** The generated module that holds the document. */
interface Generated {
  documentText(): string;
}

/** The page has no script and loads nothing. */
const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'self'";

/** Adds the routes of the `openapi` option. The document and the page's code are loaded by the first request. */
export function serveOpenApi(
  option: ApplicationOptions['openapi'],
  load: () => Generated | Promise<Generated>,
): RoutePlugin {
  if (!option) return () => undefined;
  const { path = '/openapi.json', page = '/docs', customize } = option === true ? {} : option;
  checkPath('openapi.path', path);
  if (page !== false) checkPath('openapi.page', page);
  if (page === path) {
    throw new TypeError(
      `The OpenAPI document and its page are both at '${path}'. Change openapi.path or openapi.page.`,
    );
  }

  return ({ scope, addNativeRoute }) => {
    const prefix = prefixOf(scope);
    let loading: Promise<OpenApiDocument> | undefined;
    const read = async (): Promise<OpenApiDocument> => servedDocument((await load()).documentText(), prefix, customize);
    const serve = (
      at: string,
      headers: Record<string, string>,
      write: (document: OpenApiDocument) => Promise<string> | string,
    ): void => {
      let text: string | undefined;
      addNativeRoute(at, {}, async (_request, reply) => {
        text ??= await write(await (loading ??= read()));
        return reply.headers(headers).send(text);
      });
    };

    serve(path, { 'content-type': 'application/json; charset=utf-8' }, (document) => JSON.stringify(document));
    if (page === false) return;
    serve(
      page,
      { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': PAGE_POLICY },
      async (document) => (await import('./page.js')).renderPage(document, prefix, path),
    );
  };
}
