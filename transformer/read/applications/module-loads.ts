import type TS from 'typescript';
import { expand } from '../decorators/expansion.js';
import { moduleOf } from '../source/output.js';
import { hasModifier, isOutline, kept, symbolOf, type Reader } from '../reader.js';

/** How the emitted form of a file depends on the project's other files. */
export interface ModuleLoads {
  /** The files that it loads, in order. An import of nothing but types is elided, and loads none. */
  readonly imports: readonly TS.SourceFile[];
  /**
   * The files that must have run before it can, because it reads their values while it loads, for example to extend a
   * class.
   */
  readonly prerequisites: readonly TS.SourceFile[];
}

export const loadsOf = kept((reader, file: TS.SourceFile): ModuleLoads => {
  const { ts, program } = reader;
  const { verbatimModuleSyntax, emitDecoratorMetadata, isolatedModules } = program.getCompilerOptions();
  const loading = file.statements.filter((node) => targetOf(reader, node));
  const bindings = new Map(loading.flatMap((node) => localNames(reader, node).map((name) => [name, node])));
  const used = new Set<TS.Statement | undefined>();
  const prerequisites = new Set<TS.SourceFile>();

  function isValue({ flags }: TS.Symbol): boolean {
    const isInlined = flags & ts.SymbolFlags.ConstEnum && !isolatedModules && !verbatimModuleSyntax;
    return (flags & ts.SymbolFlags.Value) !== 0 && !isInlined;
  }

  function visitName(name: TS.Identifier, isEager: boolean): void {
    const { parent } = name;
    const isDeclared = (parent as TS.NamedDeclaration).name === name && !ts.isShorthandPropertyAssignment(parent);
    let symbol = isDeclared && !ts.isExportSpecifier(parent) ? undefined : symbolOf(reader, name);
    if (!symbol || !isValue(symbol) || symbol.valueDeclaration?.getSourceFile() === file) return;
    used.add(bindings.get(name.text));

    const isNamespace = symbol.valueDeclaration && ts.isSourceFile(symbol.valueDeclaration);
    if (isNamespace) symbol = ts.isPropertyAccessExpression(parent) ? symbolOf(reader, parent.name) : undefined;
    const origin = symbol?.valueDeclaration;
    if (!origin || !isEager || ts.isExportSpecifier(parent)) return;
    const isHoisted = ts.isFunctionDeclaration(origin) && moduleOf(reader, file).format === 'esm';
    if (!isHoisted) prerequisites.add(origin.getSourceFile());
  }

  function visit(node: TS.Node, isEager: boolean): void {
    if (ts.isIdentifier(node)) return bindings.has(node.text) ? visitName(node, isEager) : undefined;
    if (ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node)) return;
    if (ts.isTypeNode(node) && ts.isPartOfTypeNode(node) && !(emitDecoratorMetadata && hasMetadata(reader, node)))
      return;
    const staysEager = isEager && !isDeferred(reader, node);
    ts.forEachChild(node, (child) => visit(child, staysEager));
  }

  function isEmitted(node: TS.Statement): boolean {
    if (verbatimModuleSyntax) return true;
    if (!ts.isExportDeclaration(node)) return used.has(node) || (ts.isImportDeclaration(node) && !node.importClause);
    if (!node.exportClause || !ts.isNamedExports(node.exportClause)) return true;
    const symbols = node.exportClause.elements.flatMap((item) => (item.isTypeOnly ? [] : symbolOf(reader, item.name)));
    return symbols.some((symbol) => symbol && isValue(symbol));
  }

  if (bindings.size > 0) visit(file, true);
  const imports = loading.filter(isEmitted).flatMap((node) => targetOf(reader, node) ?? []);
  return { imports, prerequisites: [...prerequisites] };
});

/** The project file that a statement names, unless it is marked as being for types only. */
function targetOf(reader: Reader, node: TS.Statement): TS.SourceFile | undefined {
  const { ts, checker } = reader;
  let specifier: TS.Expression | undefined;
  if (ts.isImportDeclaration(node)) {
    if (node.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword) specifier = node.moduleSpecifier;
  } else if (ts.isExportDeclaration(node)) {
    if (!node.isTypeOnly) specifier = node.moduleSpecifier;
  } else if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    if (!node.isTypeOnly) specifier = node.moduleReference.expression;
  }
  const target = specifier && checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
  return target && !target.isDeclarationFile && !isOutline(reader, target) ? target : undefined;
}

function localNames({ ts }: Reader, node: TS.Statement): string[] {
  if (ts.isImportEqualsDeclaration(node)) return [node.name.text];
  if (!ts.isImportDeclaration(node) || !node.importClause) return [];
  const { namedBindings } = node.importClause;
  const named = !namedBindings ? [] : ts.isNamedImports(namedBindings) ? namedBindings.elements : [namedBindings];
  return [node.importClause, ...named].flatMap(({ name }) => name?.text ?? []);
}

/** Whether the code within `node` does not run while its file loads. Prewire's decorators never run at all. */
function isDeferred(reader: Reader, node: TS.Node): boolean {
  const { ts } = reader;
  if (ts.isDecorator(node)) return expand(reader, node).length > 0;
  if (ts.isPropertyDeclaration(node)) return !hasModifier(reader, node, ts.ModifierFlags.Static);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isParameter(node)) return true;
  return ts.isBlock(node) ? ts.isFunctionLike(node.parent) : ts.isTypeReferenceNode(node);
}

/** Under `emitDecoratorMetadata`, a class that a decorated signature names keeps its import. */
function hasMetadata({ ts }: Reader, type: TS.TypeNode): boolean {
  const member = ts.isParameter(type.parent) ? type.parent.parent : type.parent;
  const decorated = ts.isConstructorDeclaration(member) ? member.parent : member;
  return ts.isTypeReferenceNode(type) && ts.canHaveDecorators(decorated) && ts.getDecorators(decorated) !== undefined;
}
