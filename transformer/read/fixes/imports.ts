// How a fix names something in a file, and the import that this takes.
import { posix } from 'node:path';
import type TS from 'typescript';
import type { TextEdit } from '../../diagnostics/fix.js';
import { symbolOf, targetOf, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';
import { insert, newLineOf, stringLiteral } from './syntax.js';

export interface LocalName {
  readonly name: string;
  readonly edits: readonly TextEdit[];
}

interface Export {
  readonly specifier: string;
  readonly name: string;
  readonly usedAs: 'type' | 'value';
}

/** The name of one of Prewire's exports at `node`. */
export function nameFromPrewire(reader: Reader, node: TS.Node, name: string, usedAs: Export['usedAs']): LocalName {
  const isMeant = (symbol: TS.Symbol): boolean => prewireName(reader, symbol) === name;
  const wanted = { specifier: 'prewire', name, usedAs };
  return nameInScope(reader, node, wanted, isMeant) ?? addImport(reader, node, wanted);
}

/** The name at `node` of the type that `reference` names in its own file. It is unset if that cannot be imported. */
export function nameOfReferenced(reader: Reader, node: TS.Node, reference: TS.Identifier): LocalName | undefined {
  const target = symbolOf(reader, reference);
  const known = nameInScope(reader, node, { name: reference.text, usedAs: 'type' }, (symbol) => symbol === target);
  if (known) return known;
  const origin = originOf(reader, reference, node.getSourceFile());
  return origin && addImport(reader, node, origin);
}

function lookUp({ ts, checker }: Reader, node: TS.Node, name: string): TS.Symbol | undefined {
  const { Value, Type, Namespace, Alias } = ts.SymbolFlags;
  return checker.resolveName(name, node, Value | Type | Namespace | Alias, false);
}

function nameInScope(
  reader: Reader,
  node: TS.Node,
  { name, usedAs }: Omit<Export, 'specifier'>,
  isMeant: (symbol: TS.Symbol) => boolean,
): LocalName | undefined {
  const symbol = lookUp(reader, node, name);
  const isUsable = usedAs === 'type' || !symbol?.declarations?.some(reader.ts.isTypeOnlyImportOrExportDeclaration);
  return symbol && isUsable && isMeant(targetOf(reader, symbol)) ? { name, edits: [] } : undefined;
}

/** The export that `reference` stands for, with the specifier by which `importer` reaches it. */
function originOf(reader: Reader, reference: TS.Identifier, importer: TS.SourceFile): Export | undefined {
  const { ts, checker } = reader;
  const file = reference.getSourceFile();
  const relativeTo = (path: string): string =>
    posix.relative(posix.dirname(importer.fileName), path).replace(/^(?!\.\.\/)/, './');
  const [declaration] = lookUp(reader, reference, reference.text)?.declarations ?? [];
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  if (declaration && statement) {
    if (ts.isNamespaceImport(declaration)) return undefined;
    const { text } = statement.moduleSpecifier as TS.StringLiteral;
    return {
      specifier: text.startsWith('.') ? relativeTo(posix.join(posix.dirname(file.fileName), text)) : text,
      name: ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : 'default',
      usedAs: 'type',
    };
  }
  const module = checker.getSymbolAtLocation(file);
  const target = symbolOf(reader, reference);
  const exported = module && checker.getExportsOfModule(module).find((one) => targetOf(reader, one) === target);
  // The emitted file's extension resolves under every 'moduleResolution'.
  const specifier = relativeTo(file.fileName).replace(/\.([cm]?)tsx?$/, '.$1js');
  return exported && { specifier, name: exported.name, usedAs: 'type' };
}

function addImport(reader: Reader, node: TS.Node, { specifier, name, usedAs }: Export): LocalName {
  const { ts } = reader;
  const file = node.getSourceFile();
  const wish = name === 'default' ? 'Default' : name;
  let local = wish;
  for (let count = 2; lookUp(reader, node, local); count++) local = `${wish}${count}`;
  const binding = local === name ? name : `${name} as ${local}`;
  const mark = usedAs === 'type' ? 'type ' : '';

  const imports = file.statements.filter(ts.isImportDeclaration);
  for (const { moduleSpecifier, importClause } of imports) {
    const list = importClause?.namedBindings;
    const last = list && ts.isNamedImports(list) ? list.elements.at(-1) : undefined;
    if (!importClause || !last || (moduleSpecifier as TS.StringLiteral).text !== specifier) continue;
    const isTypeOnly = ts.isTypeOnlyImportDeclaration(importClause);
    if (!isTypeOnly || usedAs === 'type')
      return { name: local, edits: [insert(file, last.end, `, ${isTypeOnly ? '' : mark}${binding}`)] };
  }
  const statement = `import ${mark}{ ${binding} } from ${stringLiteral(specifier)};${newLineOf(file)}`;
  return { name: local, edits: [insert(file, importOffset(reader, file), statement)] };
}

/** Before the first statement and the comments that belong to it, but after a shebang, directives and a file's header. */
function importOffset({ ts }: Reader, file: TS.SourceFile): number {
  const first = file.statements.find((node) => !ts.isExpressionStatement(node) || !ts.isStringLiteral(node.expression));
  let offset = first?.getStart() ?? file.end;
  for (const { pos, end } of (ts.getLeadingCommentRanges(file.text, first?.pos ?? 0) ?? []).toReversed()) {
    if (/^\/\/\/|@ts-nocheck/.test(file.text.slice(pos, end)) || /\n\s*\n/.test(file.text.slice(end, offset))) break;
    offset = pos;
  }
  return offset;
}
