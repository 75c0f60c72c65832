import type TS from 'typescript';
import { perReading, type Reader } from '../reader.js';

/** By name alone, which errs towards "used". It is worked out only once something looks idle. */
interface Uses {
  /** Names that are read as values, as in `new Guard()` or `wrap(Guard)`. */
  readonly values: ReadonlySet<string>;
  /** The places where each name follows a dot. */
  readonly members: ReadonlyMap<string, readonly TS.Node[]>;
  /** Each variable and field that is assigned, with the assignments. */
  readonly assignments: ReadonlyMap<string, readonly TS.BinaryExpression[]>;
}

const production = perReading((): TS.SourceFile[] => []);

/** Only these files count: what a test alone calls is idle in the application. */
export function noteProduction(reader: Reader, files: readonly TS.SourceFile[]): void {
  production(reader).push(...files);
}

export const usesOf = perReading((reader: Reader): Uses => {
  const { ts } = reader;
  const values = new Set<string>();
  const members = new Map<string, TS.Node[]>();
  const assignments = new Map<string, TS.BinaryExpression[]>();

  function noteAssignment(node: TS.BinaryExpression): void {
    const { kind } = node.operatorToken;
    const target = ts.isPropertyAccessExpression(node.left) ? node.left.name : node.left;
    if (kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment && ts.isMemberName(target))
      add(assignments, target.text, node);
  }

  function visit(node: TS.Node): void {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isTypeNode(node)) return;
    if (ts.isBinaryExpression(node)) noteAssignment(node);
    if (!ts.isIdentifier(node)) return void ts.forEachChild(node, visit);
    const { parent } = node;
    if ((parent as TS.NamedDeclaration).name !== node || ts.isShorthandPropertyAssignment(parent))
      values.add(node.text);
    else if (ts.isPropertyAccessExpression(parent)) add(members, node.text, node);
  }

  production(reader).forEach(visit);
  return { values, members, assignments };
});

function add<T>(groups: Map<string, T[]>, name: string, item: T): void {
  if (!groups.get(name)?.push(item)) groups.set(name, [item]);
}
