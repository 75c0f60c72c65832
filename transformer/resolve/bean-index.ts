import type { Component } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import { fits, keyOf, WILDCARD, type DeclaredType, type WantedType } from '../model/types.js';

/** The candidates for injection, indexed by type and by name. */
export interface BeanIndex {
  /** In declaration order. */
  ofType(type: WantedType): readonly Component[];
  named(name: string): readonly Component[];
  /** It comes from a parent application. */
  isInherited(bean: Component): boolean;
}

export function createBeanIndex(own: readonly Component[], inherited: ReadonlySet<Component> = new Set()): BeanIndex {
  const components = [...own, ...inherited];
  const byName = groupBy(components, ({ name }) => [name]);
  const byKey = groupBy(components, ({ types }) => types.map(keyOf));
  const byDeclaration = groupBy(components, ({ types }) => types.map(({ declaration }) => declaration));
  const isOpen = (type: DeclaredType): boolean => type.arguments.includes(WILDCARD);
  const open = groupBy(components, ({ types }) => types.filter(isOpen).map(({ declaration }) => declaration));

  function having(part: DeclaredType): readonly Component[] {
    const { declaration } = part;
    const all = byDeclaration.get(declaration) ?? [];
    const exact = isOpen(part)
      ? all.filter(({ types }) => types.some((type) => fits(type, part)))
      : byKey.get(keyOf(part));
    // As in Spring, a generic class with unbound type arguments is a fallback where no bean has the exact type.
    return exact ?? open.get(declaration)?.filter(({ types }) => types.some((type) => fits(part, type))) ?? [];
  }

  return {
    named: (name) => byName.get(name) ?? [],
    isInherited: (bean) => inherited.has(bean),
    ofType: ({ parts }) =>
      parts.length === 0
        ? components
        : parts.map(having).reduce((kept, beans) => kept.filter((bean) => beans.includes(bean))),
  };
}

export const distanceOf = ({ types }: Component, { parts }: WantedType): number =>
  Math.max(0, ...parts.map((part) => types.find((type) => fits(type, part) || fits(part, type))?.distance ?? 0));

/** By `@Order`, with unordered beans last. */
export const inOrder = (beans: readonly Component[]): Component[] =>
  beans.toSorted((a, b) => (a.order ?? Infinity) - (b.order ?? Infinity) || 0);
