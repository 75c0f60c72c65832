import { unboundParameter } from '../diagnostics/catalogue.js';
import { exemptionOf } from '../model/annotation.js';
import { resolvedParametersOf, routeMethodOf, sourcesOf } from '../model/route-beans.js';
import { keyOfWanted } from '../model/types.js';
import type { Rule } from './rule.js';

/** A resolver can have a value for each of its parameters: some bean returns that type, and the handler is not exempt. */
export const resolvedParameters: Rule = ({ plan, report }) => {
  for (const route of [...plan.routes, ...plan.fallbacks]) {
    for (const parameter of resolvedParametersOf(route)) {
      const { name, location, subtype, absent } = parameter;
      const resolvers = plan.adapters.get(keyOfWanted(parameter.resolver)) ?? [];
      for (const { interceptor, label } of absent ? [] : resolvers) {
        const exemption = interceptor && exemptionOf(routeMethodOf(route), interceptor.unless);
        if (exemption) report(unboundParameter.exempt(location, name, route.label, label, exemption.use.type.name));
      }

      const sources = sourcesOf(plan, parameter);
      if (!subtype || !sources) continue;
      // A missing resolver has been reported.
      const lacking = plan.scenarios
        .explore([route.controller], (has) => resolvers.some(has) && !sources.some(has))
        .flatMap(({ outcome, scenario }) => (outcome ? [scenario] : []));
      if (lacking.length > 0)
        report(unboundParameter.noSource(location, name, subtype.text, subtype.source.text), lacking);
    }
  }
};
