import { posix } from 'node:path';
import type { BuildOptions } from '../../model/options.js';
import type { Plan } from '../../model/plan.js';
import { mayPass, type ModuleFormat } from '../../model/source.js';
import { ModuleWriter } from '../code/module.js';
import type { EmitScope } from '../code/scope.js';
import { block, quote } from '../code/syntax.js';
import { guardTestsText } from '../web/guards.js';
import { documentOf } from './document.js';

export interface OpenApiOutput {
  readonly modules: readonly { readonly path: string; readonly text: string }[];
  /** The document, if the application does not serve it. It is worked out only when this is called. */
  readonly deferred: () => OpenApiOutput['modules'];
  /** Expressions for the route table's `plugins`. */
  readonly plugins: readonly string[];
}

/** The OpenAPI document and, if the application may enable that, the plugin that serves it. */
export function emitOpenApi(
  plan: Plan,
  options: BuildOptions,
  { routes, format }: { readonly routes: EmitScope; readonly format: ModuleFormat },
): OpenApiOutput {
  const folder = posix.dirname(routes.module.path);
  const fileOf = (document: unknown): OpenApiOutput['modules'][number] => ({
    path: `${folder}/openapi.json`,
    text: `${JSON.stringify(document, undefined, 2)}\n`,
  });
  if (!mayPass(plan.entryPoints, 'openapi'))
    return { modules: [], deferred: () => [fileOf(documentOf(plan, options.openapi))], plugins: [] };
  const document = documentOf(plan, options.openapi);

  // Every bundler and test runner follows an import of JavaScript, but not all follow one of JSON.
  const body = block('function documentText()', [`return ${quote(JSON.stringify(document))};`]);
  const path = `${folder}/openapi.js`;
  const module = { path, text: new ModuleWriter(path, format, []).render(body, 'documentText') };
  const load = `${format === 'esm' ? 'import' : 'require'}('./openapi.js')`;
  const serve = routes.module.runtime('fastify/openapi/serve', 'serveOpenApi');
  return {
    modules: [fileOf(document), module],
    deferred: () => [],
    plugins: [`${serve}(container.options.openapi, () => ${load}, ${guardTestsText(routes)})`],
  };
}
