// Edits to the declared type of a parameter or a field.
import type TS from 'typescript';
import type { TextEdit } from '../../diagnostics/fix.js';
import type { Location } from '../../model/source.js';
import { symbolOf, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';
import { nameFromPrewire } from './imports.js';
import { declarationAt, edit, insert, nodesWithin, spanOf, stringLiteral } from './syntax.js';

function declaredTypeAt(reader: Reader, at: Location): TS.TypeNode | undefined {
  const node = declarationAt(reader, at);
  return node && (reader.ts.isParameter(node) || reader.ts.isPropertyDeclaration(node)) ? node.type : undefined;
}

export function qualify(reader: Reader, at: Location, bean: string): TextEdit[] | undefined {
  const type = declaredTypeAt(reader, at);
  if (!type) return undefined;
  const { name, edits } = nameFromPrewire(reader, type, 'Qualifier', 'type');
  return [...edits, edit(type.getSourceFile(), spanOf(type), `${name}<${type.getText()}, ${stringLiteral(bean)}>`)];
}

/** A marker behind an alias is left alone, as other parameters may use that alias. */
export function nameMarker(reader: Reader, at: Location, marker: string, name: string): TextEdit[] | undefined {
  const type = declaredTypeAt(reader, at);
  const reference = (type ? nodesWithin(reader, type) : [])
    .filter(reader.ts.isTypeReferenceNode)
    .find(({ typeName }) => prewireName(reader, symbolOf(reader, typeName)) === marker);
  if (!reference) return undefined;
  const file = reference.getSourceFile();
  const [value, given] = reference.typeArguments ?? [];
  if (given) return [edit(file, spanOf(given), stringLiteral(name))];
  return [
    value
      ? insert(file, value.end, `, ${stringLiteral(name)}`)
      : insert(file, reference.end, `<string, ${stringLiteral(name)}>`),
  ];
}
