import { ambiguousBean, missingBean } from '../diagnostics/catalogue.js';
import type { Report } from '../diagnostics/diagnostic.js';
import { dependencyOn, respondingMethodsOf, type Component } from '../model/component.js';
import { isArgument, type WebPlan } from '../model/plan.js';
import { adaptersOf, codecConvertersOf } from '../model/route-beans.js';
import { extensionType, keyOfWanted } from '../model/types.js';
import type { Scenarios } from '../model/scenarios.js';
import { byPrecedence } from './autowire.js';
import { inOrder, type BeanIndex } from './bean-index.js';
import { resolvePoint } from './injection-point.js';

/** Chooses the converters, resolvers and result handlers for the methods of `responding`, and for the codecs of `all`. */
export function planAdapters(
  responding: readonly Component[],
  all: readonly Component[],
  beanIndex: BeanIndex,
  scenarios: Scenarios,
  report: Report,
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
      for (const { scenario, outcome: failure } of failures) {
        report(
          failure.kind === 'ambiguous'
            ? ambiguousBean.forAdapter(location, type.text, failure.beans)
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
