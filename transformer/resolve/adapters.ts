import { ambiguousBean, missingBean } from '../diagnostics/catalogue.js';
import type { Report } from '../diagnostics/diagnostic.js';
import { dependencyOn, respondersOf, type Component } from '../model/component.js';
import { isArgument, type WebPlan } from '../model/plan.js';
import { adaptersOf } from '../model/route-beans.js';
import { extensionType, keyOfWanted } from '../model/types.js';
import type { Worlds } from '../model/worlds.js';
import { byPrecedence } from './autowire.js';
import { inOrder, type Pool } from './pool.js';
import { settle } from './settle.js';

/** Picks the beans that stand around the methods of `responding`: converters, resolvers and result handlers. */
export function planAdapters(
  responding: readonly Component[],
  pool: Pool,
  worlds: Worlds,
  report: Report,
): WebPlan['adapters'] {
  const adapters = new Map<string, Component[]>();
  for (const owner of responding) {
    const uses = new Map(
      respondersOf(owner)
        .flatMap(adaptersOf)
        .map((use) => [keyOfWanted(use.type), use]),
    );
    for (const [key, { type, location }] of uses) {
      const point = dependencyOn(type, location);
      const { outcome, faults } = settle(point, { owner, pool, worlds }, false);
      const all = isArgument(outcome) ? faults : worlds.having([owner]).map((world) => ({ world, outcome }));
      for (const { world, outcome: failure } of all) {
        report(
          failure.kind === 'ambiguous'
            ? ambiguousBean.forAdapter(location, type.text, failure.beans)
            : missingBean.forAdapter(location, type.text, owner.label),
          [world],
        );
      }
      const beans = new Set([...(adapters.get(key) ?? []), ...(outcome.kind === 'bean' ? outcome.beans : [])]);
      adapters.set(key, byPrecedence([...beans], point, pool));
    }
  }
  return adapters;
}

export const beansThatAre = (name: string, pool: Pool): Component[] => inOrder(pool.ofType(extensionType(name)));
