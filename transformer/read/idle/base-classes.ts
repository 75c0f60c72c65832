import type TS from 'typescript';
import { idleDecorator } from '../../diagnostics/catalogue.js';
import { labelOf } from '../beans/components.js';
import { decoratorUsesOf, findDecoratorUse } from '../decorators/decorator-uses.js';
import { locate, type Reader } from '../reader.js';
import { BEAN_ATTRIBUTES, INHERITED_ATTRIBUTES } from '../source/vocabulary.js';
import { isMixin } from '../types/declared-types.js';

/** Checks a base class that is not a bean. `subclasses` are the classes of the beans that extend it. */
export function reportIdleOnBase(
  reader: Reader,
  base: TS.ClassLikeDeclaration,
  subclasses: readonly TS.ClassLikeDeclaration[],
): void {
  const label = mixinNameOf(reader, base) ?? labelOf(base);
  const [first] = [base, ...base.members].flatMap((node) => decoratorUsesOf(reader, node));
  if (first && subclasses.length === 0)
    return reader.report(idleDecorator.noSubclass(locate(reader, first.decorator), first.name, label));
  for (const { name, decorator } of decoratorUsesOf(reader, base)) {
    const subclass =
      BEAN_ATTRIBUTES.includes(name) &&
      !INHERITED_ATTRIBUTES.includes(name) &&
      subclasses.find((one) => !findDecoratorUse(reader, [one], name));
    if (subclass) reader.report(idleDecorator.notInherited(locate(reader, decorator), name, label, labelOf(subclass)));
  }
}

/** A mixin's class is often anonymous, so it is named after its function. */
function mixinNameOf(reader: Reader, base: TS.ClassLikeDeclaration): string | undefined {
  const { ts } = reader;
  const maker = !base.name && isMixin(reader, base) ? ts.findAncestor(base, ts.isFunctionLike) : undefined;
  return maker && ts.getNameOfDeclaration(maker)?.getText();
}
