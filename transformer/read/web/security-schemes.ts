import type TS from 'typescript';
import type { Constant } from '../../model/source.js';
import { argumentOf } from '../decorators/arguments.js';
import { decoratorUsesNamed } from '../decorators/decorator-uses.js';
import type { Reader } from '../reader.js';
import { isRecord } from '../source/evaluate.js';

export const SCHEME_NAME = { pattern: /^[\w.-]+$/, text: "the name of a scheme, of letters, digits, '.', '-' and '_'" };

/**
 * The `@SecurityScheme`s of the first of `declarations` that has any.
 * @throws Unreadable
 */
export function readSecuritySchemes(reader: Reader, declarations: readonly TS.Node[]): Map<string, Constant> {
  const uses = declarations
    .map((node) => decoratorUsesNamed(reader, node, 'SecurityScheme'))
    .find(({ length }) => length);
  return new Map(
    uses?.map((use) => {
      const [name, scheme] = [argumentOf(reader, use), argumentOf(reader, use, 1)];
      const text = name.string() ?? '';
      if (!SCHEME_NAME.pattern.test(text)) name.reject(SCHEME_NAME.text);
      return [text, isRecord(scheme.value) ? scheme.constant() : scheme.reject('an object')];
    }),
  );
}
