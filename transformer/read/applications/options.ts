import { posix } from 'node:path';
import picomatch from 'picomatch';
import type TS from 'typescript';
import { invalidArgument } from '../../diagnostics/catalogue.js';
import { DecoratorArgument, Unreadable, requireConstant } from '../decorators/arguments.js';
import { evaluate, ifConstant } from '../source/evaluate.js';
import { locate, symbolOf, unwrap, type Reader } from '../reader.js';
import { pathFrom } from '../../model/paths.js';

// The options of `createApplication` that the build reads.

const argumentOf = ({ ts }: Reader, entry: TS.Expression): TS.Expression | undefined =>
  ts.isCallExpression(entry.parent) && entry.parent.expression === entry ? entry.parent.arguments[0] : undefined;

/** The options that a use passes; `undefined` if they are not written out. */
export function optionKeysOf(reader: Reader, entry: TS.Expression): string[] | undefined {
  const { ts } = reader;
  if (!ts.isCallExpression(entry.parent) || entry.parent.expression !== entry) return undefined;
  const argument = argumentOf(reader, entry);
  const options = argument && unwrap(reader, argument);
  if (!options || !ts.isObjectLiteralExpression(options)) return options ? undefined : [];
  const keys = options.properties.flatMap(({ name }) => (name && !ts.isComputedPropertyName(name) ? name.text : []));
  return keys.length === options.properties.length ? keys : undefined;
}

/** The expression for an option, in the call itself or in a constant that it passes or spreads. */
export const optionOf = (reader: Reader, entry: TS.Expression, key: string): TS.Expression | undefined =>
  fieldOf(reader, argumentOf(reader, entry), key);

/** The expression for a field of an object literal, or of a constant that holds one. */
export function fieldOf(reader: Reader, holder: TS.Expression | undefined, key: string): TS.Expression | undefined {
  const { ts } = reader;
  const seen = new Set<TS.Node>();
  function within(wrapped: TS.Expression | undefined): TS.Expression | undefined {
    const node = wrapped && unwrap(reader, wrapped);
    if (!node || seen.has(node)) return undefined;
    seen.add(node);
    if (!ts.isObjectLiteralExpression(node)) return within(initializerOf(reader, node));
    const values = node.properties.map((property) => {
      if (ts.isSpreadAssignment(property)) return within(property.expression);
      if (ts.isComputedPropertyName(property.name) || property.name.text !== key) return undefined;
      return ts.isPropertyAssignment(property) ? property.initializer : (property.name as TS.Expression);
    });
    return values.findLast(Boolean);
  }
  return within(holder);
}

function initializerOf(reader: Reader, name: TS.Expression): TS.Expression | undefined {
  const { ts } = reader;
  const declaration = symbolOf(reader, name)?.valueDeclaration;
  if (declaration && ts.isExportAssignment(declaration)) return declaration.expression;
  return declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
}

/** The paths that a use's `openapi` option may put behind interceptors. One that is not constant counts as its default. */
export function guardedPathsOf(reader: Reader, entry: TS.Expression): string[] {
  const { ts } = reader;
  const branchesOf = (wrapped: TS.Expression): TS.Expression[] => {
    const node = unwrap(reader, wrapped);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(branchesOf);
    return ts.isBinaryExpression(node) ? [node.left, node.right].flatMap(branchesOf) : [node];
  };
  const option = optionOf(reader, entry, 'openapi');
  return (option ? branchesOf(option) : []).flatMap((holder) => {
    const valueOf = (key: string): unknown => {
      const node = fieldOf(reader, holder, key);
      return node && ifConstant(() => evaluate(reader, node));
    };
    if (!fieldOf(reader, holder, 'guarded') || valueOf('guarded') === false) return [];
    const paths = [valueOf('path') ?? '/openapi.json', valueOf('page') ?? '/docs'];
    return paths.filter((path): path is string => typeof path === 'string' && /^\/[\w./~@-]*$/.test(path));
  });
}

/** The `ui` of a use's `openapi` option, if it is `'swagger'` and no condition stands in the way. */
export function swaggerOptionOf(reader: Reader, entry: TS.Expression): TS.Expression | undefined {
  const ui = fieldOf(reader, optionOf(reader, entry, 'openapi'), 'ui');
  return ui && ifConstant(() => evaluate(reader, ui)) === 'swagger' ? ui : undefined;
}

/** @throws Unreadable */
export function constantOption(reader: Reader, entry: TS.Expression, key: string): DecoratorArgument | undefined {
  const node = optionOf(reader, entry, key);
  const argument =
    node &&
    new DecoratorArgument(
      ifConstant(() => requireConstant(evaluate(reader, node))),
      `'${key}' of createApplication`,
      locate(reader, node),
    );
  return argument && argument.value === undefined ? argument.reject('a constant, as the build reads it') : argument;
}

/**
 * Those of `files` that a use's `scan` selects.
 * @throws Unreadable
 */
export function scannedBy(reader: Reader, entry: TS.Expression, files: readonly string[]): string[] | undefined {
  const argument = constantOption(reader, entry, 'scan');
  if (!argument) return undefined;
  const patterns = argument.strings() ?? [];
  const matching = (pattern: string): string[] => {
    const [, up = '', rest = ''] = /^((?:\.\.(?:\/|$))*)(.*?)\/?$/s.exec(posix.normalize(pattern)) ?? [];
    const base = posix.join(posix.dirname(entry.getSourceFile().fileName), up);
    const stem = (path: string): string => path.replace(/\.[cm]?[jt]sx?$/, '');
    const isGlobbed = picomatch([rest || '.', `${rest || '.'}/**`], { dot: true });
    const found = files.filter((file) => {
      const path = pathFrom(base, file);
      return (
        !path.startsWith('../') &&
        (rest === '' || rest === '.' || stem(path) === stem(rest) || path.startsWith(`${rest}/`) || isGlobbed(path))
      );
    });
    if (found.length === 0) throw new Unreadable(invalidArgument.idleScan(argument.location, pattern));
    return found;
  };
  const leftOut = new Set(
    patterns.filter((pattern) => pattern.startsWith('!')).flatMap((pattern) => matching(pattern.slice(1))),
  );
  const wanted = patterns.filter((pattern) => !pattern.startsWith('!'));
  return (wanted.length === 0 && patterns.length > 0 ? files : wanted.flatMap(matching)).filter(
    (file) => !leftOut.has(file),
  );
}

/**
 * The use of `createApplication`, among `entries`, that created the `parent` of another.
 * @throws Unreadable
 */
export function parentOf(
  reader: Reader,
  entry: TS.Expression,
  entries: readonly TS.Expression[],
): TS.Expression | undefined {
  const { ts, checker } = reader;
  const option = optionOf(reader, entry, 'parent');
  const seen = new Set<TS.Node>([entry.parent]);

  /** What is assigned to `node`, or returned by the function that it calls. */
  function sourcesOf(node: TS.Expression): TS.Expression[] {
    const found: TS.Expression[] = [];
    const symbol = symbolOf(reader, node);
    const body = ts.isCallExpression(node)
      ? (checker.getResolvedSignature(node)?.declaration as Partial<TS.ArrowFunction> | undefined)?.body
      : undefined;
    const collect = (inner: TS.Node): void => {
      if (body && ts.isReturnStatement(inner) && inner.expression) found.push(inner.expression);
      const isAssigned =
        !body &&
        ts.isBinaryExpression(inner) &&
        inner.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
        symbolOf(reader, inner.left) === symbol;
      if (isAssigned) found.push(inner.right);
      if (!body || !ts.isFunctionLike(inner)) ts.forEachChild(inner, collect);
    };
    if (body && !ts.isBlock(body)) return [body];
    const scope = body ?? symbol?.valueDeclaration?.getSourceFile();
    if (scope) collect(scope);
    return [...[initializerOf(reader, node) ?? []].flat(), ...found];
  }

  function originsOf(wrapped: TS.Expression): (TS.Expression | undefined)[] {
    const node = unwrap(reader, wrapped);
    if (seen.has(node)) return [];
    seen.add(node);
    if (ts.isAwaitExpression(node)) return originsOf(node.expression);
    if (ts.isCallExpression(node) && entries.includes(node.expression)) return [node.expression];
    const sources = sourcesOf(node);
    return sources.length > 0 ? sources.flatMap(originsOf) : [undefined];
  }

  if (!option) return undefined;
  const origins = [...new Set(originsOf(option))];
  if (origins.length === 1 && origins[0]) return origins[0];
  throw new Unreadable(invalidArgument.unknownParent(locate(reader, option)));
}
