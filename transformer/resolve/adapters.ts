import { ambiguousBean, missingBean } from '../diagnostics/catalogue.js';
import { dependencyOn, hasType, respondingMethodsOf, type Component } from '../model/component.js';
import { isArgument, type WebPlan } from '../model/plan.js';
import { adaptersOf, codecConvertersOf } from '../model/route-beans.js';
import { extensionType, keyOfWanted } from '../model/types.js';
import { byPrecedence } from './autowire.js';
import { inOrder, type BeanIndex } from './bean-index.js';
import { resolvePoint } from './injection-point.js';
import type { RoutingContext } from './routes.js';

/**
 * Chooses the converters, resolvers and result handlers for the methods of `responding`, and for the codecs of `all`.
 * `waiting` are the beans with `@ConditionalOnBean`, also those that are never active.
 */
export function planAdapters(
  responding: readonly Component[],
  all: readonly Component[],
  waiting: readonly Component[],
  { beanIndex, scenarios, report }: RoutingContext,
): WebPlan['adapters'] {
  const adapters = new Map<string, Component[]>();
  const responds = new Set(responding);
  for (const owner of new Set([...responding, ...all])) {
    const ofMethods = responds.has(owner) ? respondingMethodsOf(owner).flatMap(adaptersOf) : [];
    const uses = new Map([...ofMethods, ...codecConvertersOf(owner)].map((use) => [keyOfWanted(use.type), use]));
    for (const [key, { type, location }] of uses) {
      const point = dependencyOn(type, location);
      const { outcome, faults } = resolvePoint(point, { owner, beanIndex, scenarios }, false);
      const failures = isArgument(outcome)
        ? faults
        : scenarios.having([owner]).map((scenario) => ({ scenario, outcome }));
      const [awaited] = waiting.find((bean) => hasType(bean, type))?.onBeans ?? [];
      for (const { scenario, outcome: failure } of failures) {
        report(
          failure.kind === 'ambiguous'
            ? ambiguousBean.forAdapter(location, type.text, failure.beans)
            : awaited
              ? missingBean.forWaitingAdapter(location, awaited.name ?? awaited.type.text)
              : missingBean.forAdapter(location, type.text, owner.label),
          [scenario],
        );
      }
      const beans = new Set([...(adapters.get(key) ?? []), ...(outcome.kind === 'bean' ? outcome.beans : [])]);
      adapters.set(key, byPrecedence([...beans], point, beanIndex));
    }
  }
  return adapters;
}

export const beansImplementing = (name: string, beanIndex: BeanIndex): Component[] =>
  inOrder(beanIndex.ofType(extensionType(name)));
