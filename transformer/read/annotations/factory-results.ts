import type TS from 'typescript';
import { idleAnnotation } from '../../diagnostics/catalogue.js';
import { labelOf } from '../beans/components.js';
import { resultLineageOf, type FactoryMethod } from '../beans/factories.js';
import { locate, unwrap, type Reader } from '../reader.js';
import { classOrInterface, lineageOf, unionMembersOf } from '../types/declared-types.js';
import { annotationUsesOf } from './uses.js';

/**
 * Reports the annotations of a class that a `@Bean` method constructs and returns as another type, behind which the build
 * would not find them. Those of a class that is not among `used`, the beans' classes and bases, are reported at the class.
 */
export function reportHiddenAnnotations(
  reader: Reader,
  method: FactoryMethod,
  label: string,
  used: ReadonlySet<TS.ClassLikeDeclaration>,
): void {
  const declared = resultLineageOf(reader, method);
  for (const result of resultsOf(reader, method.node)) {
    for (const type of unionMembersOf(reader.checker.getTypeAtLocation(result))) {
      const created = classOrInterface(reader, type)?.symbol.declarations?.find(reader.ts.isClassLike);
      const [hidden] = (created ? lineageOf(reader, created) : [])
        .filter((one) => used.has(one) && !declared.includes(one))
        .flatMap((one) => [one, ...one.members].flatMap((node) => annotationUsesOf(reader, node)));
      if (created && hidden)
        reader.report(
          idleAnnotation.hiddenByFactory(locate(reader, result), hidden.use.type.name, labelOf(created), label),
        );
    }
  }
}

/** The `new` expressions that a method returns, directly or through a constant. An injected bean is advised already. */
function resultsOf(reader: Reader, method: TS.Node): TS.NewExpression[] {
  const { ts, checker } = reader;
  const found: TS.NewExpression[] = [];
  function follow(expression: TS.Expression | undefined): void {
    const node = expression && unwrap(reader, expression);
    if (!node) return;
    if (ts.isNewExpression(node)) found.push(node);
    else if (ts.isConditionalExpression(node)) [node.whenTrue, node.whenFalse].forEach(follow);
    else if (ts.isIdentifier(node)) {
      const variable = checker.getSymbolAtLocation(node)?.valueDeclaration;
      const isEarlier = variable?.getSourceFile() === node.getSourceFile() && variable.end <= node.pos;
      if (isEarlier && ts.isVariableDeclaration(variable)) follow(variable.initializer);
    }
  }
  function visit(node: TS.Node): void {
    if (ts.isReturnStatement(node)) follow(node.expression);
    else if (!ts.isFunctionLike(node)) ts.forEachChild(node, visit);
  }
  ts.forEachChild(method, visit);
  return found;
}
