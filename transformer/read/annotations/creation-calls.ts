import type TS from 'typescript';
import type { BeanMethod } from '../../model/annotation.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { hasModifier, type Reader } from '../reader.js';
import type { Lineage } from '../web/handler-methods.js';

type Step = NonNullable<BeanMethod['calledDuring']>;

/** By name, the methods that run while a bean is created, through calls on `this`. A callback may run later, and is left out. */
export function callsDuringCreation(reader: Reader, lineage: Lineage): Map<string, Step> {
  const { ts } = reader;
  const members = lineage
    .flatMap((one) => one.members)
    .filter((node) => !hasModifier(reader, node, ts.ModifierFlags.Static));
  const nameOf = ({ name }: TS.ClassElement): string | undefined => (name && 'text' in name ? name.text : undefined);
  const steps = new Map<string, Step>();

  function reach(name: string | undefined, step: Step): void {
    if (name === undefined || steps.has(name)) return;
    steps.set(name, step);
    for (const member of members)
      if (nameOf(member) === name && ts.isMethodDeclaration(member)) visit(member.body, step);
  }

  function visit(node: TS.Node | undefined, step: Step): void {
    if (!node || ts.isFunctionLike(node) || ts.isClassLike(node)) return;
    const callee = ts.isCallExpression(node) ? node.expression : undefined;
    if (callee && ts.isPropertyAccessExpression(callee) && callee.expression.kind === ts.SyntaxKind.ThisKeyword)
      reach(callee.name.text, step);
    ts.forEachChild(node, (child) => visit(child, step));
  }

  for (const member of members) {
    if (ts.isConstructorDeclaration(member)) visit(member.body, 'construction');
    else if (ts.isPropertyDeclaration(member)) visit(member.initializer, 'construction');
  }
  for (const member of members)
    if (findDecoratorUse(reader, [member], 'PostConstruct', 'Autowired')) reach(nameOf(member), 'initialization');
  return steps;
}
