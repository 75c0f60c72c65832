import type { Component } from '../model/component.js';
import { ALWAYS, joined, NEVER, not, type BeanQuery, type Condition } from '../model/condition.js';
import type { BeanConditions } from '../model/scenarios.js';
import { createBeanIndex, inOrder } from './bean-index.js';

/**
 * Computes the condition of each of `own`, and drops the beans that are never active. `@ConditionalOnMissingBean` beans
 * are decided last, in `@Order` and then in source order, and each considers only the beans decided before it. A
 * `@ConditionalOnBean` bean is decided after the beans that it asks for.
 */
export function resolveBeanConditions(
  own: readonly Component[],
  inherited: readonly Component[],
  ofAncestors: BeanConditions,
): { components: Component[]; beanConditions: BeanConditions } {
  const beanConditions = new Map(ofAncestors);
  const decided = new Set(inherited.map(({ id }) => id));
  const reference = (id: string): Condition =>
    !decided.has(id) ? NEVER : beanConditions.has(id) ? { kind: 'bean', id } : ALWAYS;
  const byId = new Map(own.map((bean) => [bean.id, bean]));
  const factoryBeanOf = ({ factory }: Component): Component | undefined => factory && byId.get(factory.factoryBeanId);
  const isDefault = (bean: Component | undefined): boolean =>
    bean !== undefined && (bean.onMissingBeans.length > 0 || isDefault(factoryBeanOf(bean)));
  const defaults = own.filter(isDefault);
  const isWaiting = (bean: Component | undefined): boolean =>
    bean !== undefined && (bean.onBeans.length > 0 || isWaiting(factoryBeanOf(bean)));
  const late = [...inOrder(defaults), ...own.filter(isWaiting)];
  const beanIndex = late.length > 0 ? createBeanIndex(own, new Set(inherited)) : undefined;
  const answersTo = ({ type, name }: BeanQuery): readonly Component[] =>
    (name === undefined ? beanIndex?.ofType(type) : beanIndex?.named(name)) ?? [];

  const visited = new Set<Component>(inherited);
  function decide(bean: Component): void {
    if (visited.has(bean)) return;
    visited.add(bean);
    const factoryBean = factoryBeanOf(bean);
    if (factoryBean) decide(factoryBean);
    const preferred = bean.onMissingBeans.flatMap(answersTo);
    const required = bean.onBeans.map(answersTo);
    for (const other of [...preferred.filter((one) => !isDefault(one)), ...inOrder(required.flat())]) decide(other);
    const condition = joined('all', [
      factoryBean ? reference(factoryBean.id) : ALWAYS,
      bean.condition,
      ...required.map((beans) =>
        joined(
          'any',
          beans.map(({ id }) => reference(id)),
        ),
      ),
      ...preferred.map(({ id }) => not(reference(id))),
    ]);
    if (condition === NEVER) return;
    decided.add(bean.id);
    if (condition !== ALWAYS) beanConditions.set(bean.id, condition);
  }
  for (const bean of [...own.filter((one) => !isDefault(one) && !isWaiting(one)), ...late]) decide(bean);
  return { components: own.filter(({ id }) => decided.has(id)), beanConditions };
}
