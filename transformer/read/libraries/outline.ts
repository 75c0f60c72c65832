import type TS from 'typescript';
import { isDecoratorName } from '../source/vocabulary.js';

/**
 * A file's text, with each function body that the build does not need reduced to its line breaks. `specifiers` has
 * replacements for some of its import specifiers.
 */
export function outlineOf(
  ts: typeof TS,
  file: TS.SourceFile,
  specifiers: ReadonlyMap<TS.Node, string> = new Map(),
): string {
  const parts: string[] = [];
  let copied = 0;
  function visit(node: TS.Node): void {
    if (specifiers.has(node)) {
      parts.push(file.text.slice(copied, node.getStart(file)), JSON.stringify(specifiers.get(node)));
      copied = node.end;
    }
    if (!ts.isBlock(node) || !ts.isFunctionLike(node.parent) || isNeeded(ts, node.parent, node))
      return ts.forEachChild(node, visit);
    const inside = node.getStart(file) + 1;
    parts.push(file.text.slice(copied, inside), file.text.slice(inside, node.end - 1).replace(/[^\n]/g, ''));
    copied = node.end - 1;
  }
  visit(file);
  return [...parts, file.text.slice(copied)].join('').replaceAll('\r\n', '\n');
}

function isNeeded(ts: typeof TS, owner: TS.SignatureDeclaration, body: TS.Block): boolean {
  // The constructor of an error gives its status.
  if (ts.isConstructorDeclaration(owner) && mayBeError(owner.parent)) return true;
  // A field with neither a type nor a value gets its type from the constructor.
  if (ts.isConstructorDeclaration(owner))
    return owner.parent.members.some(
      (member) => ts.isPropertyDeclaration(member) && !member.type && !member.initializer,
    );
  if (!owner.type && (ts.isExpression(owner) || givesValue(ts, body))) return true;
  return !ts.isClassElement(owner) && mayBeDecorator(ts, body);
}

const mayBeError = ({ name, heritageClauses }: TS.ClassLikeDeclaration): boolean =>
  [name, heritageClauses?.[0]?.types[0]?.expression].some((node) => /(Error|Exception)$/.test(node?.getText() ?? ''));

function givesValue(ts: typeof TS, body: TS.Block): boolean {
  const gives = (node: TS.Node): boolean =>
    ts.isReturnStatement(node)
      ? node.expression !== undefined
      : ts.isYieldExpression(node) || (!ts.isFunctionLike(node) && ts.forEachChild(node, gives) === true);
  return gives(body);
}

/**
 * Whether a body has the form of a composed decorator, or applies one of Prewire's at run time, which is reported where
 * it is used.
 */
function mayBeDecorator(ts: typeof TS, body: TS.Block): boolean {
  const mentions = (node: TS.Node): boolean =>
    ts.isIdentifier(node) ? isDecoratorName(node.text) : ts.forEachChild(node, mentions) === true;
  const [first] = body.statements.filter((statement) => !ts.isVariableStatement(statement));
  return (first !== undefined && ts.isReturnStatement(first)) || mentions(body);
}
