import type TS from 'typescript';
import { unknownErrorClass } from '../../diagnostics/catalogue.js';
import { classNamed, THROWS_TAG } from '../errors/thrown-errors.js';
import type { Reader } from '../reader.js';
import { docOf, type Tag } from '../types/comments.js';

/** The classes that a tag names without a status. A bare word may be the start of a sentence. */
function classNamesIn({ text }: Tag): string[] {
  const [, braced, bare = '', status] = THROWS_TAG.exec(text) ?? [];
  if (status !== undefined) return [];
  if (braced === undefined) return /\w(Error|Exception)$/.test(bare) ? [bare] : [];
  return braced.split('|').flatMap((part) => /^[A-Z][\w$]*$/.exec(part.trim()) ?? []);
}

/** Reports the `@throws` tags of a file whose class is neither in scope nor among the names in `handled`. */
export function reportUnknownThrows(reader: Reader, file: TS.SourceFile, handled: readonly string[]): void {
  const { ts } = reader;
  function visit(node: TS.Node): void {
    const isDocumented = ts.isFunctionLike(node) || ts.isVariableStatement(node) || ts.isPropertyDeclaration(node);
    for (const tag of isDocumented ? docOf(reader, node).tags.filter(({ name }) => name === 'throws') : [])
      for (const name of classNamesIn(tag))
        if (!handled.includes(name) && !classNamed(reader, name, node))
          reader.report(unknownErrorClass.notInScope(tag.location, name, handled));
    ts.forEachChild(node, visit);
  }
  visit(file);
}
