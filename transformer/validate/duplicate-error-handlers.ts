import { duplicateMapping } from '../diagnostics/catalogue.js';
import { groupBy } from '../model/group-by.js';
import type { Rule } from './rule.js';

/** A bean has at most one exception handler for each class. */
export const duplicateErrorHandlers: Rule = ({ project, report }) => {
  for (const { label, errorHandlers } of project.components) {
    const uses = errorHandlers.flatMap((handler) => handler.classes.map((type) => ({ handler, type })));
    for (const sameNamed of groupBy(uses, ({ type }) => type.lineage.slice(0, 1)).values()) {
      const [, second] = sameNamed;
      const places = sameNamed.map(({ handler }) => ({ message: handler.method, location: handler.location }));
      if (second)
        report(duplicateMapping.errorClass(second.handler.location, second.type.reference.name, label, places));
    }
  }
};
