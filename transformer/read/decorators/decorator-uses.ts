import type TS from 'typescript';
import { misplacedDecorator } from '../../diagnostics/catalogue.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Location } from '../../model/source.js';
import { hasModifier, locate, memoized, type Reader } from '../reader.js';
import { DECORATORS, type DecoratorName, type DecoratorRule } from '../source/vocabulary.js';
import { expandAll, isAnnotationCall, type DecoratorUse } from './expansion.js';

export type { DecoratorUse };

/** The uses of Prewire's decorators on a class or a member, without those that are reported as misplaced. */
export const decoratorUsesOf = memoized((reader, declaration: TS.Node): readonly DecoratorUse[] => {
  const { report } = reader;
  const accepted: DecoratorUse[] = [];
  const all = expandAll(reader, declaration).filter((call): call is DecoratorUse => !isAnnotationCall(call));
  // As in Spring, a decorator written on the declaration takes precedence over one that a composed decorator adds.
  for (const decoratorUse of all.sort((a, b) => Number(a.isComposed) - Number(b.isComposed))) {
    const { name, decorator } = decoratorUse;
    const { on, group }: DecoratorRule = DECORATORS[name];
    const target = describe(reader, declaration);
    const conflicting = group && accepted.find((other) => (DECORATORS[other.name] as DecoratorRule).group === group);
    if (!on.some((allowed) => allowed === target)) report(misplaced(locate(reader, decorator), name, target, on));
    else if (!conflicting) accepted.push(decoratorUse);
    else if (conflicting.isComposed === decoratorUse.isComposed || group === 'mapping')
      report(misplacedDecorator.repeated(locate(reader, decorator), name, conflicting.name, group === 'mapping'));
  }
  return accepted;
});

const UNNAMED = 'a member with a #private or computed name';

/** If the member is of the right kind, the message says to change the member, not to move the decorator. */
function misplaced(at: Location, name: string, target: string, allowed: readonly string[]): Diagnostic {
  if (allowed.includes(target.replace('static ', ''))) return misplacedDecorator.onStatic(at, name, target);
  if (target === UNNAMED && allowed.some((one) => one !== 'a class')) return misplacedDecorator.onUnnamed(at, name);
  return misplacedDecorator.wrongTarget(at, name, target, allowed);
}

function describe(reader: Reader, node: TS.Node): string {
  const { ts } = reader;
  if (ts.isClassLike(node)) return 'a class';
  if (ts.isParameter(node)) return 'a parameter';
  if (ts.isConstructorDeclaration(node)) return 'a constructor, which takes the comment /** @autowired */';
  if (!ts.isClassElement(node) || !ts.isClassLike(node.parent)) return 'this declaration';
  if (memberName(reader, node) === undefined) return UNNAMED;
  const kind = kindOfMember(reader, node);
  return hasModifier(reader, node, ts.ModifierFlags.Static) ? `a static ${kind}` : `a ${kind}`;
}

function kindOfMember({ ts }: Reader, node: TS.ClassElement): string {
  if (ts.isMethodDeclaration(node)) return 'method';
  if (ts.isPropertyDeclaration(node)) return 'field';
  return ts.isSetAccessor(node) ? 'setter' : 'getter';
}

/** The key by which generated code can reach a member, if there is one. */
export function memberName({ ts }: Reader, { name }: TS.ClassElement): string | undefined {
  return name && !ts.isPrivateIdentifier(name) && !ts.isComputedPropertyName(name) ? name.text : undefined;
}

/**
 * The use of one of these decorators on the first declaration that has one. Pass the most specific declaration first.
 */
export function findDecoratorUse(
  reader: Reader,
  declarations: readonly TS.Node[],
  ...names: readonly DecoratorName[]
): DecoratorUse | undefined {
  for (const declaration of declarations) {
    const found = decoratorUsesOf(reader, declaration).find(({ name }) => names.includes(name));
    if (found) return found;
  }
  return undefined;
}

export const decoratorUsesNamed = (reader: Reader, declaration: TS.Node, wanted: DecoratorName): DecoratorUse[] =>
  decoratorUsesOf(reader, declaration).filter(({ name }) => name === wanted);
