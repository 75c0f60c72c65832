// Where a declaration is, in terms that stay the same whatever else is read, and wherever the project is checked out.
import { posix } from 'node:path';
import type TS from 'typescript';
import { relativeName, memoized, type Reader } from '../reader.js';

/** The binder gives each declaration its symbol. */
const symbolOn = (node: TS.Node): TS.Symbol | undefined => (node as { symbol?: TS.Symbol }).symbol;

/** Escapes the characters that keys are put together with. */
const escaped = (text: string): string =>
  text.replace(/[%#~@:;,<>(){}&|]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);

/** The name of each declaration that is directly within `container`. A repeated name is numbered in source order. */
const namesWithin = memoized(({ ts }, container: TS.Node): Map<TS.Node, string> => {
  const found: TS.Node[] = [];
  // A chain of thousands of operators is too deep for recursion.
  const pending = [container];
  for (const node of pending) ts.forEachChild(node, (child) => void (symbolOn(child) ? found : pending).push(child));
  const counts = new Map<string, number>();
  const names = new Map<TS.Node, string>();
  for (const node of found.sort((a, b) => a.pos - b.pos)) {
    const { name } = node as TS.NamedDeclaration;
    // The symbol of a computed name has one of the checker's ids in its own name.
    const text = name && 'text' in name ? escaped(name.text) : '';
    const count = counts.get(text) ?? 0;
    counts.set(text, count + 1);
    names.set(node, count === 0 ? text : `${text}~${count}`);
  }
  return names;
});

/** `src/shop.ts:Shop:Order`: the file, and then each declaration that leads to `node`. No two nodes have the same. */
export const pathOfNode = memoized((reader, node: TS.Node): string => {
  const { ts, program } = reader;
  if (ts.isSourceFile(node)) {
    // The compiler's own files are wherever it is installed.
    const isBuiltIn = program.isSourceFileDefaultLibrary(node) && /\/lib\.[\w.]+\.ts$/.test(node.fileName);
    return isBuiltIn ? `@${posix.basename(node.fileName)}` : escaped(relativeName(reader, node));
  }
  const container = ts.findAncestor(node.parent, (one) => symbolOn(one) !== undefined) ?? node.getSourceFile();
  // A node that is declared in a comment, or is not a declaration, is identified by its offset.
  const name = namesWithin(reader, container).get(node) ?? `@${node.pos - container.pos}-${node.end - container.pos}`;
  return `${pathOfNode(reader, container)}:${name}`;
});

/**
 * Merged declarations are listed in the order of the program's files, so the lowest path represents them all. The
 * compiler's own come first, so that a package which augments `Array` does not change its key.
 */
export function pathOfSymbol(reader: Reader, { declarations = [] }: TS.Symbol): string {
  const paths = declarations.map((declaration) => pathOfNode(reader, declaration)).sort();
  return paths.find((path) => path.startsWith('@')) ?? paths[0] ?? '';
}
