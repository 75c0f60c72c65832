import type TS from 'typescript';
import { idleOption } from '../../diagnostics/catalogue.js';
import { fieldOf, optionKeysOf, optionOf } from '../applications/options.js';
import { locate, unwrap, type Reader } from '../reader.js';

/** The options of Fastify's router that mappings do not follow, with Fastify's default and what to do instead. */
const OF_ROUTER: readonly (readonly [key: string, byDefault: string | undefined, fix: string])[] = [
  ['ignoreTrailingSlash', 'false', 'Add "trailingSlashMatch": true to the plugin entry of tsconfig.json.'],
  ['caseSensitive', 'true', 'List each spelling of a path in its mapping.'],
  ['useSemicolonDelimiter', 'false', 'Take a MatrixVariable, with "matrixVariables": true in the plugin entry.'],
  ['querystringParser', undefined, "Declare the query's fields as an object in a RequestParam."],
];

/** Reports the options of a use of `createApplication` that its mappings ignore. */
export function reportIdleOptions(reader: Reader, entry: TS.Expression, hasTrailingSlashMatch: boolean): void {
  const fastify = optionOf(reader, entry, 'fastify');
  const holders = [fastify, fieldOf(reader, fastify, 'routerOptions')];
  for (const [key, byDefault, fix] of OF_ROUTER) {
    if (key === 'ignoreTrailingSlash' && hasTrailingSlashMatch) continue;
    for (const value of holders.flatMap((holder) => fieldOf(reader, holder, key) ?? []))
      if (unwrap(reader, value).getText() !== byDefault)
        reader.report(idleOption.ofRouter(locate(reader, value), key, fix));
  }
  const shared = optionOf(reader, entry, 'parentControllers');
  if (shared?.kind === reader.ts.SyntaxKind.TrueKeyword && optionKeysOf(reader, entry)?.includes('parent') === false)
    reader.report(idleOption.noParent(locate(reader, shared)));
}
