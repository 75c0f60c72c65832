import { ambiguousBean, asyncBean, invalidAnnotation, missingBean, scopeMismatch } from '../diagnostics/catalogue.js';
import type { AnnotationUse } from '../model/annotation.js';
import { hasType, type Component } from '../model/component.js';
import { plannedBeansOf } from '../model/plan.js';
import { pathToRequest } from '../model/request-bound.js';
import { codecConvertersOf, routeMethodOf } from '../model/route-beans.js';
import type { Scenario } from '../model/scenarios.js';
import { keyOfWanted } from '../model/types.js';
import type { Rule } from './rule.js';

/** An application has what its annotations and codecs need: beans of certain types, and values that can be imported. */
export const annotationRequirements: Rule = ({ plan, report }) => {
  const planned = plan.reachRequests.size > 0 ? plannedBeansOf(plan) : undefined;

  function checkBeans(owner: Component, { requiredBeans, location, type: annotation }: AnnotationUse): void {
    for (const { type, name, class: named, mayBeSeveral } of requiredBeans) {
      const ofType = plan.components.filter((bean) => hasType(bean, type));
      const candidates = ofType.filter((bean) => name === undefined || bean.name === name);
      const results = plan.scenarios.explore([owner], (has) => {
        if (mayBeSeveral) return candidates.some(has) ? 'one' : 'none';
        const [first, second] = preferredOf(candidates, has);
        return second ? 'several' : first ? 'one' : 'none';
      });
      const scenariosWith = (count: string): Scenario[] =>
        results.filter(({ outcome }) => outcome === count).map(({ scenario }) => scenario);
      const [lacking, ambiguous] = [scenariosWith('none'), scenariosWith('several')];
      const others = ofType.map((bean) => bean.name);
      if (lacking.length > 0)
        report(missingBean.forAnnotation(location, annotation.name, type.text, name, others), lacking);
      if (ambiguous.length > 0 && name === undefined)
        report(ambiguousBean.forAnnotation(location, annotation.name, type.text, candidates), ambiguous);
      for (const bean of named ? candidates.filter((one) => plan.onDemand.get(one) === 'async') : [])
        report(asyncBean.neededAtOnce(bean.location, bean.label, `named by @${annotation.name}`));
    }
  }

  for (const { component } of plan.beans) {
    for (const use of new Set(component.methods.flatMap(({ annotations }) => annotations.map((one) => one.use)))) {
      checkBeans(component, use);
      if (use.type.outsideRequests && planned && pathToRequest(planned, component))
        report(
          scopeMismatch.outsideRequests(use.location, use.type.name, component),
          plan.scenarios.having([component]),
        );
    }
    for (const { type } of codecConvertersOf(component))
      for (const converter of plan.adapters.get(keyOfWanted(type)) ?? [])
        if (plan.onDemand.get(converter) === 'async')
          report(asyncBean.neededAtOnce(converter.location, converter.label, "a codec's converter"));
  }

  for (const route of [...plan.routes, ...plan.fallbacks]) {
    for (const { use } of routeMethodOf(route)?.annotations ?? []) {
      const { isReadAtRunTime, reference, location, name } = use.type;
      if (isReadAtRunTime && !reference) report(invalidAnnotation.notExported(location, name, name));
    }
  }
};

/** The first two active beans, of the primary ones if there are any. It stops there, as each question doubles the scenarios. */
function preferredOf(beans: readonly Component[], has: (bean: Component) => boolean): Component[] {
  const found: Component[] = [];
  for (const isPrimary of [true, false]) {
    for (const bean of beans) if (found.length < 2 && bean.primary === isPrimary && has(bean)) found.push(bean);
    if (found.length > 0) break;
  }
  return found;
}
