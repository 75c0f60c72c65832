// `@ConditionalOnBean<T>()` switches code on once there is a `T`. A class that is nearly one leaves that code off in silence.
import type TS from 'typescript';
import { idleExtension } from '../../diagnostics/catalogue.js';
import { hasType, type Component } from '../../model/component.js';
import { labelOf } from '../beans/components.js';
import { decoratorUsesNamed } from '../decorators/decorator-uses.js';
import { locate, memoized, symbolOf, textOf, type Reader } from '../reader.js';
import { declares, instanceType, wantedType } from '../types/declared-types.js';
import { usesOf } from './uses.js';

/** The type arguments of the `@ConditionalOnBean`s of `beans`, which are keyed by their classes. */
export function awaitedTypesOf(
  reader: Reader,
  beans: ReadonlyMap<TS.ClassLikeDeclaration, Component | undefined>,
): TS.Type[] {
  const uses = [...beans].flatMap(([declaration, bean]) =>
    bean?.onBeans.length ? decoratorUsesNamed(reader, declaration, 'ConditionalOnBean') : [],
  );
  return [
    ...new Set(
      uses.flatMap(({ typeArguments }) => typeArguments.map((node) => reader.checker.getTypeFromTypeNode(node))),
    ),
  ];
}

const requiredMethodOf = ({ ts }: Reader, type: TS.Type): TS.Symbol | undefined =>
  type.getProperties().find(({ flags }) => flags & ts.SymbolFlags.Method && !(flags & ts.SymbolFlags.Optional));

/** Reports a concrete class that declares one of `awaited` and is not a bean, or a bean that has its methods and does not declare it. */
export function reportNearlyAwaited(
  reader: Reader,
  declaration: TS.ClassLikeDeclaration,
  awaited: readonly TS.Type[],
  beans: ReadonlyMap<TS.ClassLikeDeclaration, Component | undefined>,
): void {
  const { checker } = reader;
  const isBean = beans.has(declaration);
  for (const type of awaited) {
    const own = instanceType(reader, declaration);
    const [label, role] = [labelOf(declaration), textOf(reader, type)];
    const at = locate(reader, declaration.name ?? declaration);
    if (declares(reader, own, type)) {
      if (!isBean && !usesOf(reader).values.has(label))
        reader.report(idleExtension.unregistered(at, label, role, 'Mark it with @Component.'));
    } else if (isBean) {
      const method = requiredMethodOf(reader, type);
      if (!method || !own.getProperty(method.name) || !checker.isTypeAssignableTo(own, type)) continue;
      // A bean that does declare the type may delegate to this one.
      const hasOther = [...beans.values()].some((bean) => bean && hasType(bean, wantedType(reader, type)));
      if (!hasOther || !usesOf(reader).members.has(method.name))
        reader.report(idleExtension.undeclared(at, label, method.name, role));
    }
  }
}

const declaredTypeOf = memoized(({ checker }, symbol: TS.Symbol) => checker.getDeclaredTypeOfSymbol(symbol));

/** Reports where an awaited type is created although no bean has it, as in a method that lacks its `@Bean`. */
export function reportAwaitedInstances(
  reader: Reader,
  files: readonly TS.SourceFile[],
  awaited: readonly TS.Type[],
  components: readonly Component[],
): void {
  const { ts } = reader;
  const lacking = awaited.filter((type) => !components.some((bean) => hasType(bean, wantedType(reader, type))));
  const pending: TS.Node[] = lacking.length > 0 ? [...files] : [];
  for (const node of pending) {
    ts.forEachChild(node, (child) => void pending.push(child));
    if (!ts.isNewExpression(node) && !ts.isObjectLiteralExpression(node)) continue;
    for (const type of lacking.filter((one) => creates(reader, node, one))) {
      const name = ts.isNewExpression(node) ? node.expression.getText() : 'object';
      reader.report(idleExtension.notABean(locate(reader, node), name, textOf(reader, type)));
    }
  }
}

function creates(reader: Reader, node: TS.NewExpression | TS.ObjectLiteralExpression, type: TS.Type): boolean {
  const { ts, checker } = reader;
  if (ts.isNewExpression(node)) {
    const symbol = symbolOf(reader, node.expression);
    return Boolean(
      symbol && symbol.flags & ts.SymbolFlags.Class && declares(reader, declaredTypeOf(reader, symbol), type),
    );
  }
  const method = requiredMethodOf(reader, type)?.name;
  const hasMethod = node.properties.some(({ name }) => name && ts.isIdentifier(name) && name.text === method);
  return hasMethod && checker.isTypeAssignableTo(checker.getTypeAtLocation(node), type);
}
