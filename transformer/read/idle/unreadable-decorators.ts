import type TS from 'typescript';
import { invalidAnnotation, unreadableDecorator } from '../../diagnostics/catalogue.js';
import { expand, isReportedAsRunTime } from '../decorators/expansion.js';
import { kept, locate, symbolOf, unwrap, type Reader } from '../reader.js';
import type { FileSummary } from '../source/file-summary.js';
import { isDecoratorName, prewireName } from '../source/vocabulary.js';
import { partsOf, unionMembersOf } from '../types/declared-types.js';
import { assignmentsTo, changesTo, nameOfDecorator, originsOf } from './origins.js';
import { isAnnotation, isAnnotationType } from '../source/annotation-declarations.js';

/** Prewire's decorators do nothing at run time, so one that the build cannot read has no effect. */
export function reportUnreadableDecorators(reader: Reader, { decorators, decoratorCalls }: FileSummary): void {
  for (const decorator of decorators) {
    if (expand(reader, decorator).length > 0) checkReassigned(reader, decorator);
    else if (!isReportedAsRunTime(reader, decorator)) reportUnread(reader, decorator);
  }
  for (const callee of decoratorCalls) {
    const name = prewireName(reader, symbolOf(reader, callee));
    // In a function that is itself used as a decorator, that use has been reported.
    if (isDecoratorName(name) && !reader.ts.findAncestor(callee, (node) => isReportedAsRunTime(reader, node)))
      reader.report(unreadableDecorator.called(locate(reader, callee), name));
  }
}

function reportUnread(reader: Reader, decorator: TS.Decorator): void {
  const [at, name] = [locate(reader, decorator), nameOfDecorator(reader, decorator)];
  const nameOf = (node: TS.Node): string | undefined => prewireName(reader, symbolOf(reader, node));
  const origins = originsOf(reader, decorator);
  if (mayBeAnnotation(reader, decorator, origins)) return reader.report(invalidAnnotation.unreadable(at, name));
  const origin = origins.find((node) => isDecoratorName(nameOf(node)));
  if (origin) {
    const source = locate(reader, origin);
    return reader.report(
      unreadableDecorator.computed(at, name, nameOf(origin), source.label === at.label ? undefined : source),
    );
  }
  if (!hasPrewireType(reader, decorator.expression)) return;
  const { expression } = decorator;
  const callee = unwrap(reader, reader.ts.isCallExpression(expression) ? expression.expression : expression);
  const isImported = symbolOf(reader, callee)?.declarations?.[0]?.getSourceFile().isDeclarationFile;
  reader.report(
    isImported
      ? unreadableDecorator.declaredOnly(at, name)
      : unreadableDecorator.computed(at, name, undefined, undefined),
  );
}

/** The types of Prewire's decorators are not exported, so only a value derived from one of them has such a type. */
function hasPrewireType(reader: Reader, expression: TS.Expression): boolean {
  const parts = unionMembersOf(reader.checker.getTypeAtLocation(expression)).flatMap(partsOf);
  return parts.some((part) => prewireName(reader, part.getSymbol()) !== undefined);
}

const checkReassigned = kept(reportReassigned);

/** The build reads only a variable's initial value. */
function reportReassigned(reader: Reader, decorator: TS.Decorator): void {
  for (const name of originsOf(reader, decorator)) {
    const declaration = symbolOf(reader, name)?.valueDeclaration;
    const [change] = declaration ? [...assignmentsTo(reader, declaration), ...changesTo(reader, declaration)] : [];
    if (change)
      return reader.report(
        unreadableDecorator.reassigned(locate(reader, decorator), name.text, locate(reader, change)),
      );
  }
}

/** An annotation that is only passed to a function, such as `route.annotation`, does not make a decorator one. */
function mayBeAnnotation(reader: Reader, { expression }: TS.Decorator, origins: readonly TS.Identifier[]): boolean {
  const { ts, checker } = reader;
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  if (unionMembersOf(checker.getTypeAtLocation(callee)).some((type) => isAnnotationType(reader, type))) return true;
  return origins.some((node) => {
    const symbol = symbolOf(reader, node);
    const call = ts.isCallExpression(node.parent) ? node.parent.expression : undefined;
    const isRead = call !== undefined && ts.isPropertyAccessExpression(call) && call.name.text === 'annotation';
    return symbol !== undefined && isAnnotation(reader, symbol) && !isRead && symbol.valueDeclaration !== node.parent;
  });
}
