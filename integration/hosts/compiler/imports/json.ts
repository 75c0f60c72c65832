// Under `moduleResolution: bundler`, the compiler lets a file import JSON with no attribute, and take its keys as exports.
// Node demands `with { type: 'json' }`, and gives only a default export.
import type TS from 'typescript';
import { followsPackage } from '../../../../transformer/index.js';
import { callOf, type SpecifierUse } from './specifiers.js';

/** `attribute` is for a declaration that lacks only that, which can be added to its text. Any other import needs new `code`. */
export type JsonNeed = 'attribute' | 'code';

type Declaration = TS.ImportDeclaration | TS.ExportDeclaration;

/** What an import of JSON in an ES module needs in order to run. Unset if it runs as it is. */
export function jsonNeedOf(ts: typeof TS, { module }: TS.CompilerOptions, use: SpecifierUse): JsonNeed | undefined {
  // There the compiler types JSON as Node loads it.
  const followsNode = module !== undefined && followsPackage(ts, module);
  const call = callOf(ts, use);
  if (call) {
    if (call.expression.kind !== ts.SyntaxKind.ImportKeyword) return undefined;
    return (followsNode && call.arguments.length > 1) || !isAlwaysJson(ts, call.arguments[0]) ? undefined : 'code';
  }
  const node = use.literal.parent as Declaration;
  if (node.attributes && followsNode) return undefined;
  if (ts.isExportDeclaration(node)) return node.exportClause ? 'code' : undefined;
  if (node.importClause?.namedBindings) return 'code';
  return node.attributes ? undefined : 'attribute';
}

/** Node refuses the attribute for any other file, so each branch of a condition must name JSON. */
function isAlwaysJson(ts: typeof TS, name: TS.Expression | undefined): boolean {
  if (!name || !ts.isConditionalExpression(name)) return true;
  return [name.whenTrue, name.whenFalse].every((branch) =>
    ts.isConditionalExpression(branch) ? isAlwaysJson(ts, branch) : /\.json['"`]$/.test(branch.getText()),
  );
}

/** A default import in the place of `node`. The constants for its other names are added to `bindings`. */
export function asJsonImport(
  ts: typeof TS,
  factory: TS.NodeFactory,
  node: Declaration,
  bindings: TS.Statement[],
): TS.Statement[] {
  const isImport = ts.isImportDeclaration(node);
  const names = isImport ? node.importClause?.namedBindings : node.exportClause;
  const json = (isImport ? node.importClause?.name : undefined) ?? factory.createUniqueName('json');
  const exported: TS.ExportSpecifier[] = [];
  function bind(name: TS.ModuleExportName, value: TS.Expression): void {
    const local = isImport ? (name as TS.Identifier) : factory.createUniqueName('value');
    const declarations = [factory.createVariableDeclaration(local, undefined, undefined, value)];
    bindings.push(
      factory.createVariableStatement(
        undefined,
        factory.createVariableDeclarationList(declarations, ts.NodeFlags.Const),
      ),
    );
    if (!isImport) exported.push(factory.createExportSpecifier(false, local, name));
  }
  if (names && 'name' in names) bind(names.name, namespaceOf(factory, json));
  for (const { name, propertyName: { text } = name } of names && 'elements' in names ? names.elements : [])
    bind(
      name,
      text === 'default' ? json : factory.createElementAccessExpression(json, factory.createStringLiteral(text)),
    );

  const type = factory.createImportAttribute(factory.createIdentifier('type'), factory.createStringLiteral('json'));
  const declaration = factory.createImportDeclaration(
    undefined,
    factory.createImportClause(undefined, json, undefined),
    node.moduleSpecifier as TS.Expression,
    factory.createImportAttributes(factory.createNodeArray([type])),
  );
  const exports = factory.createExportDeclaration(undefined, false, factory.createNamedExports(exported));
  return [ts.setTextRange(declaration, node), ...(isImport ? [] : [exports])];
}

/** `import(…, { with: { type: 'json' } }).then((loaded) => ({ ...loaded.default, default: loaded.default }))` */
export function asJsonCall(factory: TS.NodeFactory, call: TS.CallExpression): TS.Expression {
  const object = (key: string, value: TS.Expression): TS.Expression =>
    factory.createObjectLiteralExpression([factory.createPropertyAssignment(key, value)]);
  const options = object('with', object('type', factory.createStringLiteral('json')));
  const load = factory.updateCallExpression(call, call.expression, undefined, [...call.arguments.slice(0, 1), options]);
  const loaded = factory.createIdentifier('loaded');
  const toNamespace = factory.createArrowFunction(
    undefined,
    undefined,
    [factory.createParameterDeclaration(undefined, undefined, loaded)],
    undefined,
    undefined,
    namespaceOf(factory, factory.createPropertyAccessExpression(loaded, 'default')),
  );
  return factory.createCallExpression(factory.createPropertyAccessExpression(load, 'then'), undefined, [toNamespace]);
}

const namespaceOf = (factory: TS.NodeFactory, json: TS.Expression): TS.Expression =>
  factory.createObjectLiteralExpression([
    factory.createSpreadAssignment(json),
    factory.createPropertyAssignment('default', json),
  ]);
