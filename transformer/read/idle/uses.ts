import type TS from 'typescript';
import { perReader, unwrap, type Reader } from '../reader.js';

/**
 * How the project uses names. Matching by name alone errs towards "used". It is computed only once something looks
 * idle.
 */
interface NameUses {
  /** Names that are read as values, as in `new Guard()` or `wrap(Guard)`. */
  readonly values: ReadonlySet<string>;
  /** The property accesses of each name. */
  readonly members: ReadonlyMap<string, readonly TS.Node[]>;
  /** Each variable and field that is assigned, with the assignments. */
  readonly assignments: ReadonlyMap<string, readonly TS.BinaryExpression[]>;
  /** For each variable, the expressions that may change the object or the list that it holds. */
  readonly changes: ReadonlyMap<string, readonly Mutation[]>;
}

export interface Mutation {
  readonly variable: TS.Identifier;
  readonly expression: TS.Expression;
}

const MUTATORS = ['push', 'pop', 'shift', 'unshift', 'splice', 'fill', 'set', 'add', 'delete', 'clear'];

const production = perReader((): TS.SourceFile[] => []);

/** Only uses in these files count: what only a test calls is idle in the application. */
export function noteProduction(reader: Reader, files: readonly TS.SourceFile[]): void {
  production(reader).push(...files);
}

export const usesOf = perReader((reader: Reader): NameUses => {
  const { ts } = reader;
  const values = new Set<string>();
  const members = new Map<string, TS.Node[]>();
  const assignments = new Map<string, TS.BinaryExpression[]>();
  const changes = new Map<string, Mutation[]>();

  function noteChange(target: TS.Expression | undefined, expression: TS.Expression): void {
    const holder = target && unwrap(reader, target);
    if (!holder) return;
    if (ts.isIdentifier(holder)) add(changes, holder.text, { variable: holder, expression });
    else if (isMember(holder)) noteChange(holder.expression, expression);
  }
  const isMember = (node: TS.Node): node is TS.AccessExpression =>
    ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

  function noteCall(node: TS.CallExpression): void {
    const callee = node.expression;
    if (!ts.isPropertyAccessExpression(callee)) return;
    if (MUTATORS.includes(callee.name.text)) noteChange(callee.expression, node);
    else if (callee.name.text === 'assign' && callee.expression.getText() === 'Object')
      noteChange(node.arguments[0], node);
  }

  function noteAssignment(node: TS.BinaryExpression): void {
    const { kind } = node.operatorToken;
    const target = ts.isPropertyAccessExpression(node.left) ? node.left.name : node.left;
    if (kind < ts.SyntaxKind.FirstAssignment || kind > ts.SyntaxKind.LastAssignment) return;
    if (ts.isMemberName(target)) add(assignments, target.text, node);
    if (isMember(node.left)) noteChange(node.left, node);
  }

  function visit(node: TS.Node): void {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isTypeNode(node)) return;
    if (ts.isBinaryExpression(node)) noteAssignment(node);
    if (ts.isCallExpression(node)) noteCall(node);
    if (ts.isDeleteExpression(node)) noteChange(node.expression, node);
    if (!ts.isIdentifier(node)) return void ts.forEachChild(node, visit);
    const { parent } = node;
    if ((parent as TS.NamedDeclaration).name !== node || ts.isShorthandPropertyAssignment(parent))
      values.add(node.text);
    else if (ts.isPropertyAccessExpression(parent)) add(members, node.text, node);
  }

  production(reader).forEach(visit);
  return { values, members, assignments, changes };
});

function add<T>(groups: Map<string, T[]>, name: string, item: T): void {
  if (!groups.get(name)?.push(item)) groups.set(name, [item]);
}
