import type TS from 'typescript';

/** A place where a file names a module that it loads at run time. */
export interface SpecifierUse {
  readonly literal: TS.StringLiteralLike | TS.TemplateHead;
  /** `static` is a declaration, which becomes a `require` in CommonJS. */
  readonly form: 'static' | 'dynamic' | 'require';
  /** The literal is only the start of a name that is computed. */
  readonly isPrefix: boolean;
  /** The name that stands in the call, if the literal is the value of a constant. */
  readonly constant?: TS.Identifier;
}

/** Spares most files a walk of their whole tree. */
const MAY_HAVE_CALLS = /\bimport\s*[(/.]|\brequire\b|\bcreateRequire\b/;

/** Constants are followed only with a `checker`. */
export function specifiersIn(ts: typeof TS, file: TS.SourceFile, checker?: () => TS.TypeChecker): SpecifierUse[] {
  const uses: SpecifierUse[] = [];
  for (const statement of file.statements) {
    const literal = declaredSpecifier(ts, statement);
    const form = ts.isImportEqualsDeclaration(statement) ? 'require' : 'static';
    if (literal) uses.push({ literal, form, isPrefix: false });
  }
  if (!MAY_HAVE_CALLS.test(file.text)) return uses;

  const calls: TS.CallExpression[] = [];
  const requires = new Map([['require', true]]);
  function visit(node: TS.Node): void {
    if (ts.isCallExpression(node)) calls.push(node);
    else if ((ts.isVariableDeclaration(node) || ts.isParameter(node)) && ts.isIdentifier(node.name)) {
      const { text } = node.name;
      const isAmbient = ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient;
      if (isOwnRequire(ts, file, node.initializer)) requires.set(text, requires.get(text) ?? true);
      else if (text === 'require' && !isAmbient) requires.set(text, false);
    }
    ts.forEachChild(node, visit);
  }
  visit(file);

  const isRequire = (node: TS.Node): boolean =>
    ts.isIdentifier(node) ? requires.get(node.text) === true : isOwnRequire(ts, file, node);
  for (const { expression, arguments: values } of calls) {
    const resolves = ts.isPropertyAccessExpression(expression) && expression.name.text === 'resolve';
    const callee = resolves ? expression.expression : expression;
    const isImport = callee.kind === ts.SyntaxKind.ImportKeyword || ts.isMetaProperty(callee);
    const [name] = values;
    if (!name || !(isImport || isRequire(callee))) continue;
    const form = isImport ? 'dynamic' : 'require';
    const literal = checker && ts.isIdentifier(name) ? valueOfConstant(ts, checker(), name) : undefined;
    if (literal) uses.push({ literal, form, isPrefix: false, constant: name as TS.Identifier });
    else uses.push(...literalsOf(ts, name, form, false));
  }
  return uses;
}

function valueOfConstant(
  ts: typeof TS,
  checker: TS.TypeChecker,
  name: TS.Identifier,
): TS.StringLiteralLike | undefined {
  const symbol = checker.getSymbolAtLocation(name);
  const { valueDeclaration: node } =
    (symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol) ?? {};
  if (!node || !ts.isVariableDeclaration(node) || !(node.parent.flags & ts.NodeFlags.Const)) return undefined;
  const value =
    node.initializer && ts.isAsExpression(node.initializer) ? node.initializer.expression : node.initializer;
  return value && ts.isStringLiteralLike(value) ? value : undefined;
}

/** The `import()` or `require()` that a use is in. */
export const callOf = (ts: typeof TS, { constant, literal, form }: SpecifierUse): TS.CallExpression | undefined =>
  form === 'static' ? undefined : ts.findAncestor(constant ?? literal, ts.isCallExpression);

/** The text that a computed name is sure to end with. */
export function suffixOf(ts: typeof TS, { literal }: SpecifierUse): string {
  let whole: TS.Node = ts.isTemplateHead(literal) ? literal.parent : literal;
  while (ts.isBinaryExpression(whole.parent) || ts.isParenthesizedExpression(whole.parent)) whole = whole.parent;
  while (ts.isParenthesizedExpression(whole)) whole = whole.expression;
  const last = ts.isBinaryExpression(whole) ? whole.right : whole;
  if (ts.isTemplateExpression(last)) return last.templateSpans.at(-1)?.literal.text ?? '';
  return ts.isStringLiteralLike(last) ? last.text : '';
}

/** Of an import or a re-export. */
export function declaredSpecifier(ts: typeof TS, node: TS.Node): TS.StringLiteral | undefined {
  let named: TS.Node | undefined;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) named = node.moduleSpecifier;
  else if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference))
    named = node.moduleReference.expression;
  return named && ts.isStringLiteral(named) ? named : undefined;
}

/** Whether an expression makes a `require` that resolves from this very file. */
function isOwnRequire(ts: typeof TS, file: TS.SourceFile, node: TS.Node | undefined): boolean {
  if (!node || !ts.isCallExpression(node) || node.arguments.length !== 1) return false;
  return /\bcreateRequire\(\s*(import\.meta\.(url|filename)|__filename)[\s,]*\)$/.test(node.getText(file));
}

function literalsOf(ts: typeof TS, node: TS.Node, form: SpecifierUse['form'], isPrefix: boolean): SpecifierUse[] {
  if (ts.isStringLiteralLike(node)) return [{ literal: node, form, isPrefix }];
  if (ts.isTemplateExpression(node)) return [{ literal: node.head, form, isPrefix: true }];
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node))
    return literalsOf(ts, node.expression, form, isPrefix);
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((branch) => literalsOf(ts, branch, form, isPrefix));
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? literalsOf(ts, node.left, form, true) : [];
}
