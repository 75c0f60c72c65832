import type TS from 'typescript';
import { idleAnnotation } from '../../diagnostics/catalogue.js';
import { asWarning } from '../../diagnostics/diagnostic.js';
import type { BeanMethod, MethodAnnotation, MethodSignature } from '../../model/annotation.js';
import { argumentOf, attempt } from '../decorators/arguments.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { expand } from '../decorators/expansion.js';
import { readOrder } from '../beans/attributes.js';
import { hasModifier, locate, textOf, type Reader } from '../reader.js';
import { MAPPINGS } from '../source/vocabulary.js';
import { unionMembersOf } from '../types/declared-types.js';
import { instanceMembersOf, type ClassMember, type Lineage } from '../web/handler-methods.js';
import { replacementsIn } from './assignments.js';
import { callsDuringCreation } from './creation-calls.js';
import { applicableUses, type ApplicableUse } from './precedence.js';
import { applyToMethod } from './requirements.js';
import { annotationUsesOf, type ReadUse } from './uses.js';

/** The methods of a bean of `type` that have annotations. `lineage` is that of its class. */
export function readAnnotatedMethods(reader: Reader, type: TS.Type, lineage: Lineage, label: string): BeanMethod[] {
  const usesOn = (nodes: readonly TS.Node[]): ReadUse[] => nodes.flatMap((node) => annotationUsesOf(reader, node));
  const onClass = usesOn(lineage);
  if (onClass.length === 0 && lineage.every(({ members }) => usesOn(members).length === 0)) return [];
  const calls = callsDuringCreation(reader, lineage);
  const replacements = replacementsIn(reader, lineage);
  if (onClass[0]) reportComputedNames(reader, lineage, onClass[0].use.type.name);

  return [...instanceMembersOf(reader, lineage, label).values()].flatMap((member): BeanMethod[] => {
    const { name, declarations } = member;
    // An annotation on a field that is no handler has been reported.
    const reachable = declarations.filter(
      (node) => reader.ts.isMethodDeclaration(node) || findDecoratorUse(reader, [node], ...MAPPINGS),
    );
    const replacement = replacements.get(name);
    const isCovered = onClass.length > 0 && isCoveredByClass(reader, member, replacement?.right);
    const places = [...reachable, ...(isCovered ? lineage : [])];
    const uses = applicableUses(reader, places, member.label);
    const property = uses.length > 0 ? type.getProperty(name) : undefined;
    const signatures = property
      ? reader.checker.getNonNullableType(reader.checker.getTypeOfSymbol(property)).getCallSignatures()
      : [];
    const [first] = declarations as [ClassMember['declarations'][number]];
    if (signatures.length === 0) return [];
    const signature = describeSignature(reader, signatures);
    const order = findDecoratorUse(reader, declarations, 'Order');
    const apply = ({ read, ...standing }: ApplicableUse): MethodAnnotation => ({
      ...standing,
      ...applyToMethod(reader, read, { member, signatures, signature }),
    });
    return [
      {
        name,
        location: locate(reader, first.name),
        isField: declarations.some(reader.ts.isPropertyDeclaration),
        replacedAt: replacement && locate(reader, replacement.left),
        signature,
        annotations: uses.flatMap((use) => attempt(reader, () => apply(use)) ?? []),
        order: order && attempt(reader, () => readOrder(argumentOf(reader, order))),
        hasForeignDecorator: declarations.some((node) => hasForeignDecorator(reader, node)),
        calledDuring: calls.get(name),
      },
    ];
  });
}

/**
 * An annotation on a class stands for its public methods. As in Spring, that leaves out the callbacks of the container,
 * and what the class inherits from the platform, such as the methods of `EventEmitter`.
 */
function isCoveredByClass(
  reader: Reader,
  { name, declarations, lineage }: ClassMember,
  assigned: TS.Node | undefined,
): boolean {
  const { ts, program } = reader;
  const [first] = declarations as [ClassMember['declarations'][number]];
  const file = first.getSourceFile();
  if (findDecoratorUse(reader, declarations, ...MAPPINGS)) return true;
  if (hasModifier(reader, first, ts.ModifierFlags.NonPublicAccessibilityModifier)) return false;
  if (program.isSourceFileDefaultLibrary(file) || file.fileName.includes('/@types/node/')) return false;
  if (
    findDecoratorUse(
      reader,
      declarations,
      'PostConstruct',
      'PreDestroy',
      'Autowired',
      'Lookup',
      'Bean',
      'ExceptionHandler',
    )
  )
    return false;
  if (name === 'invoke' && findDecoratorUse(reader, lineage.slice(0, 1), 'Aspect')) return false;
  return !ts.isPropertyDeclaration(first) || ts.isFunctionLike(first.initializer ?? assigned);
}

/** A symbol for a name is that of a protocol, such as iteration. Any other computed name is of an ordinary method. */
function reportComputedNames(reader: Reader, lineage: Lineage, annotation: string): void {
  const { ts, checker } = reader;
  for (const node of lineage.flatMap(({ members }) => members.filter(ts.isMethodDeclaration))) {
    const hidden = ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Static;
    if (!ts.isComputedPropertyName(node.name) || hasModifier(reader, node, hidden)) continue;
    if (!(checker.getTypeAtLocation(node.name.expression).flags & ts.TypeFlags.ESSymbolLike))
      reader.report(asWarning(idleAnnotation.onUnnamed(locate(reader, node.name), annotation)));
  }
}

/** One on the class counts too. A declaration file may hide one, so its methods count as having it. */
function hasForeignDecorator(reader: Reader, node: ClassMember['declarations'][number]): boolean {
  if (node.getSourceFile().isDeclarationFile) return true;
  const { ts } = reader;
  const isForeign = (decorator: TS.Decorator): boolean => expand(reader, decorator).length === 0;
  return [node, node.parent].some((one) => ts.canHaveDecorators(one) && ts.getDecorators(one)?.some(isForeign));
}

/** An overloaded method is described by its last overload, and returns a promise only if all do. */
function describeSignature(reader: Reader, signatures: readonly TS.Signature[]): MethodSignature {
  const last = signatures.at(-1) as TS.Signature;
  return {
    parameters: last.parameters.map((one) => ({
      name: one.name,
      type: textOf(reader, reader.checker.getTypeOfSymbol(one)),
    })),
    returnType: textOf(reader, last.getReturnType()),
    returnsPromise: promiseIn(reader, signatures),
  };
}

export function promiseIn({ ts }: Reader, signatures: readonly TS.Signature[]): MethodSignature['returnsPromise'] {
  const returned = signatures.flatMap((signature) => unionMembersOf(signature.getReturnType()));
  const isPromise = (type: TS.Type): boolean => type.getProperty('then') !== undefined;
  if (returned.every(isPromise)) return 'always';
  return returned.some((type) => isPromise(type) || type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))
    ? 'maybe'
    : 'never';
}
