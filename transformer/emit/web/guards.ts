import { interceptorsWithoutHandler } from '../../model/plan.js';
import { isGuard } from '../access.js';
import type { EmitScope } from '../code/scope.js';
import { compactList, literal } from '../code/syntax.js';

/** A list with a test of the path for each active guard in the route table's own chain. */
export function guardTestsText(scope: EmitScope): string {
  const tests = interceptorsWithoutHandler(scope.plan)
    .filter(({ interceptor }) => isGuard(interceptor.bean))
    .map(({ interceptor: { bean, include, exclude } }) => {
      const covering = scope.module.runtime('mapping/covering', 'covering');
      return scope.ifActive(bean, `${covering}(${literal(include)}, ${literal(exclude)})`);
    });
  return compactList('[', tests, ']');
}
