import { asyncBean, invalidAnnotation, missingBean, scopeMismatch } from '../diagnostics/catalogue.js';
import type { AnnotationUse } from '../model/annotation.js';
import type { Component } from '../model/component.js';
import { plannedBeansOf } from '../model/plan.js';
import { pathToRequest } from '../model/request-bound.js';
import { codecConvertersOf, routeMethodOf } from '../model/route-beans.js';
import { fits, keyOfWanted } from '../model/types.js';
import type { Rule } from './rule.js';

/** An application has what its annotations and codecs need: beans of certain types, and values that can be imported. */
export const annotationRequirements: Rule = ({ plan, report }) => {
  const planned = plan.reachRequests.size > 0 ? plannedBeansOf(plan) : undefined;

  function checkBeans(owner: Component, { requiredBeans, location, type: annotation }: AnnotationUse): void {
    for (const { type, name } of requiredBeans) {
      const ofType = plan.components.filter(({ types }) =>
        type.parts.every((part) => types.some((has) => fits(has, part))),
      );
      const candidates = ofType.filter((bean) => name === undefined || bean.name === name);
      const lacking = plan.scenarios.explore([owner], (has) => candidates.some(has)).filter(({ outcome }) => !outcome);
      if (lacking.length === 0 || (name !== undefined && ofType.length === 0 && requiredBeans.length > 1)) continue;
      const others = ofType.map((bean) => bean.name);
      report(
        missingBean.forAnnotation(location, annotation.name, type.text, name, others),
        lacking.map(({ scenario }) => scenario),
      );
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
