import type TS from 'typescript';
import type { BeanCode, Routine } from '../../model/routine.js';
import type { Reader } from '../reader.js';
import { awaitedOf, instanceType } from '../types/declared-types.js';
import { functionIn, implementationOf, initializerOf, isVisible } from './functions.js';
import { routineOf } from './routines.js';

export const readClassCode = (reader: Reader, declaration: TS.ClassLikeDeclaration): BeanCode => ({
  isVisible: isVisible(reader, declaration),
  creation: routineOf(reader, declaration),
  methods: methodsOf(reader, [instanceType(reader, declaration)]),
});

/** A `@Bean` method may declare an interface, so the methods are also those of what it returns. */
export function readFactoryCode(reader: Reader, factory: TS.Node, declared: TS.Type): BeanCode {
  const { ts, checker } = reader;
  const body = functionIn(reader, factory)?.body;
  const results: TS.Node[] = body && !ts.isBlock(body) ? [body] : [];
  const pending: TS.Node[] = body ? [body] : [];
  for (const node of pending) {
    if (ts.isReturnStatement(node) && node.expression) results.push(node.expression);
    if (!ts.isExpression(node) && !ts.isFunctionLike(node)) ts.forEachChild(node, (child) => void pending.push(child));
  }
  const branchesOf = (node: TS.Node): TS.Node[] =>
    ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(branchesOf) : [node];
  const types = results.flatMap(branchesOf).map((node) => awaitedOf(reader, checker.getTypeAtLocation(node)));
  return {
    isVisible: isVisible(reader, factory),
    creation: routineOf(reader, factory),
    methods: methodsOf(reader, types.length > 0 ? types : [declared]),
  };
}

function methodsOf(reader: Reader, types: readonly TS.Type[]): Map<string, Routine> {
  const methods = new Map<string, Routine>();
  for (const property of new Set(types.flatMap((type) => type.getProperties()))) {
    const declaration = implementationOf(reader, property);
    if (!declaration || declaration.getSourceFile().isDeclarationFile) continue;
    if (!functionIn(reader, declaration) && !initializerOf(reader, declaration)) continue;
    const [earlier, routine] = [methods.get(property.name), routineOf(reader, declaration)];
    const run = (one: Routine) => ({ kind: 'run', routine: one, hasSameThis: true }) as const;
    methods.set(property.name, earlier ? { effects: [earlier, routine].map(run) } : routine);
  }
  return methods;
}
