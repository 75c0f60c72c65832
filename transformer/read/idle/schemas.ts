// A type that is derived from a schema has the schema's fields, but none of its rules.
import type TS from 'typescript';
import { lostConstraint } from '../../diagnostics/catalogue.js';
import { locate, markVolatile, stablePerReader, symbolOf, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';
import { referredBy, type Written } from '../types/markers.js';
import { originsOfExpression } from './origins.js';
import { usesOf } from './uses.js';

/** The functions of Zod and Valibot that reject values which the inferred type allows. */
const RULE =
  /^(min|max|length|size|(min|max)(Length|Value|Size)|non[eE]mpty|[gl]te?|(non)?(positive|negative)|int|integer|multipleOf|regex|includes|startsWith|endsWith|email|url|uuid|datetime|ipv[46]|refine|superRefine|check)$/;

const PARSERS = ['parse', 'safeParse', 'parseAsync', 'safeParseAsync'];

/** Types whose fields are computed, so that the reader of shapes never meets a `Validated` within them. */
const MAPPED = ['Partial', 'Required', 'Readonly', 'Pick', 'Omit'];

interface Search {
  isVolatile?: boolean;
}

/** The declarations that have been searched, outside such a type and within one, each with the search that met it. */
const searched = stablePerReader(() => ({ plain: new Map<TS.Node, Search>(), derived: new Map<TS.Node, Search>() }));

/** Reports each schema that the type of a request's parameter is derived from, but that nothing runs. */
export function reportSchemasNotRun(reader: Reader, written: Written, use: () => string): void {
  const { ts } = reader;
  const search: Search = {};
  const { marks } = reader.volatility;
  const pending: (readonly [node: TS.Node, isDerived: boolean])[] = [[written.node, false]];
  // The parameter of a generic base controller has its type from the subclass.
  for (const node of argumentsIn(reader, written)) pending.push([node, false]);
  for (const [node, isDerived] of pending) {
    if (ts.isTypeQueryNode(node)) {
      reportIfUnused(reader, node, use);
      continue;
    }
    const symbol = ts.isTypeNode(node) ? referredBy(reader, node) : undefined;
    if (prewireName(reader, symbol) === 'Validated') {
      if (isDerived) reader.report(lostConstraint.derivedFromValidated(locate(reader, node), use()));
      continue;
    }
    const isWithin =
      !ts.isTypeElement(node) &&
      !ts.isClassElement(node) &&
      (isDerived ||
        ts.isHeritageClause(node) ||
        ts.isIndexedAccessTypeNode(node) ||
        MAPPED.includes(symbol?.name ?? ''));
    const seen = searched(reader)[isWithin ? 'derived' : 'plain'];
    for (const declaration of symbol?.declarations ?? []) {
      if (declaration.getSourceFile().isDeclarationFile || ts.isVariableDeclaration(declaration)) continue;
      if (seen.get(declaration)?.isVolatile) markVolatile(reader);
      if (seen.has(declaration)) continue;
      seen.set(declaration, search);
      pending.push([declaration, isWithin]);
    }
    if (!ts.isFunctionLike(node) || ts.isIndexSignatureDeclaration(node))
      node.forEachChild((child) => void pending.push([child, isWithin]));
  }
  search.isVolatile = reader.volatility.marks !== marks;
}

/** The types that are bound to the type parameters which a written type names. */
function argumentsIn(reader: Reader, { node, bindings }: Written): TS.TypeNode[] {
  const found: TS.TypeNode[] = [];
  function visit(part: TS.Node): void {
    const symbol = reader.ts.isTypeReferenceNode(part) ? referredBy(reader, part) : undefined;
    const argument = symbol && bindings.get(symbol);
    if (argument) found.push(argument.node, ...argumentsIn(reader, argument));
    part.forEachChild(visit);
  }
  if (bindings.size > 0) visit(node);
  return found;
}

function reportIfUnused(reader: Reader, query: TS.TypeQueryNode, use: () => string): void {
  const { ts, checker } = reader;
  const schema = symbolOf(reader, query.exprName);
  const declaration = schema?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return;
  if (!checker.getTypeOfSymbol(schema).getProperty('~standard') || isParsedByProject(reader, schema)) return;
  const rule = originsOfExpression(reader, declaration.initializer).find(
    (name) => RULE.test(name.text) && isOfLibraryCall(reader, name),
  );
  if (rule)
    reader.report(
      lostConstraint.schemaNotRun(
        locate(reader, query),
        use(),
        query.exprName.getText(),
        rule.text,
        locate(reader, rule),
      ),
    );
}

/** A field may be named as a rule is, such as `email`. */
function isOfLibraryCall(reader: Reader, name: TS.Identifier): boolean {
  const { ts } = reader;
  const callee = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  const isCalled = ts.isCallExpression(callee.parent) && callee.parent.expression === callee;
  return isCalled && symbolOf(reader, name)?.declarations?.[0]?.getSourceFile().isDeclarationFile === true;
}

/** As in `schema.parse(body)` or `v.parse(schema, body)`. */
function isParsedByProject(reader: Reader, schema: TS.Symbol): boolean {
  return PARSERS.flatMap((parser) => usesOf(reader).members.get(parser) ?? []).some(({ parent }) => {
    const { expression, parent: call } = parent as TS.PropertyAccessExpression;
    const operands = [expression, ...(reader.ts.isCallExpression(call) ? call.arguments.slice(0, 1) : [])];
    return operands.some((operand) => symbolOf(reader, operand) === schema);
  });
}
