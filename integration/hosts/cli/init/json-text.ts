import type TS from 'typescript';
import { ts } from '../../build/typescript.js';

type JsonContainer = TS.ObjectLiteralExpression | TS.ArrayLiteralExpression;

/** Sets `value` at `path` in a JSON text, which may have comments. The rest of the text is unchanged. */
export function withValue(text: string, path: readonly string[], value: unknown): string {
  const { file, node, missing } = locate(text, path);
  const [key, ...within] = missing;
  const nested = within.reduceRight((inner, name) => ({ [name]: inner }), value);
  if (key !== undefined && ts.isObjectLiteralExpression(node))
    return append(file, node, `${JSON.stringify(key)}: ${print(nested, within.length, unitOf(text))}`);
  const replacement = print(key === undefined ? value : { [key]: nested }, 0, '');
  return text.slice(0, node.getStart(file)) + replacement + text.slice(node.end);
}

/** Appends an item to the array at `path` in a JSON text. Returns `undefined` if there is no such array. */
export function withItem(text: string, path: readonly string[], item: unknown): string | undefined {
  const { file, node, missing } = locate(text, path);
  return missing.length === 0 && ts.isArrayLiteralExpression(node) ? append(file, node, print(item, 0, '')) : undefined;
}

/** The deepest value on the way to `path`, and the keys that remain. */
function locate(text: string, path: readonly string[]): { file: TS.SourceFile; node: TS.Node; missing: string[] } {
  const file = ts.parseJsonText('file.json', text);
  if (!file.statements[0]) return locate(`${text}\n{}\n`.trimStart(), path);
  let node: TS.Node = file.statements[0].expression;
  const missing = [...path];
  while (missing.length > 0 && ts.isObjectLiteralExpression(node)) {
    const property: TS.PropertyAssignment | undefined = node.properties
      .filter(ts.isPropertyAssignment)
      .findLast(({ name }) => ts.isStringLiteral(name) && name.text === missing[0]);
    if (!property) break;
    node = property.initializer;
    missing.shift();
  }
  return { file, node, missing };
}

function append(file: TS.SourceFile, container: JsonContainer, member: string): string {
  const { text } = file;
  const members = ts.isObjectLiteralExpression(container) ? container.properties : container.elements;
  const last = members.at(-1);
  const start = container.getStart(file);
  const insert = (into: string, at: number, addition: string): string => into.slice(0, at) + addition + into.slice(at);
  const isOnOneLine = !text.slice(start, container.end).includes('\n');
  if (last && isOnOneLine) return insert(text, last.end, `, ${member.replace(/\n\s*/g, ' ')}`);

  const indentAt = (position: number): string =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', position) + 1))?.[0] ?? '';
  const indent = last ? indentAt(last.getStart(file)) : indentAt(start) + unitOf(text);
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const lines = `\n${member}`.replaceAll('\n', newline + indent);
  if (isOnOneLine) return insert(text, container.end - 1, lines + newline + indentAt(start));
  // Insert after any comments, which belong to the existing members.
  const end = text.slice(0, container.end - 1).trimEnd().length;
  const added = insert(text, end, members.hasTrailingComma ? `${lines},` : lines);
  return last && !members.hasTrailingComma ? insert(added, last.end, ',') : added;
}

const unitOf = (text: string): string => /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';

/** The outer `levels` are written with one member a line. */
function print(value: unknown, levels: number, unit: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => print(item, 0, unit)).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}: ${print(item, levels - 1, unit)}`,
  );
  return levels > 0 ? `{${`\n${members.join(',\n')}`.replaceAll('\n', `\n${unit}`)}\n}` : `{ ${members.join(', ')} }`;
}
