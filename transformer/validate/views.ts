import { unsupportedType } from '../diagnostics/catalogue.js';
import { respondingMethodsOf } from '../model/component.js';
import { allResultTypes } from '../model/handler.js';
import type { Rule } from './rule.js';

/** A method that returns a view name needs a view or a view resolver. */
export const views: Rule = ({ plan, report }) => {
  if (plan.views.length + plan.viewResolvers.length > 0) return;
  for (const bean of plan.components) {
    for (const { method, location, resultTypes } of respondingMethodsOf(bean)) {
      const needsViews = allResultTypes(resultTypes).some(
        (resultType) => resultType.kind === 'view' && !resultType.onlyRedirects,
      );
      if (needsViews) report(unsupportedType.viewName(location, `${bean.label}.${method}`));
    }
  }
};
