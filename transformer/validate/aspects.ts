import { asWarning } from '../diagnostics/diagnostic.js';
import { asyncAspect, asyncBean, idleAnnotation } from '../diagnostics/catalogue.js';
import type { PlannedBean } from '../model/plan.js';
import type { Rule } from './rule.js';

/** Each advised method can be overridden by a generated subclass, and keeps its return type under its aspects. */
export const aspects: Rule = ({ plan, report }) => {
  for (const bean of plan.beans) {
    const { component } = bean;
    const factory = bean.advisedMethods.length > 0 ? factoryOf(bean) : undefined;
    for (const { method, advice } of bean.advisedMethods) {
      const label = component.factory ? `The method '${method.name}'` : `${component.label}.${method.name}`;
      const isHandler = component.controller?.handlers.some((handler) => handler.method === method.name);
      for (const { aspect, annotation } of advice) {
        if (!plan.scenarios.canCoexist(component, aspect)) continue;
        const { location, type, isOnClass } = annotation.use;
        const { returnsPromise, returnType } = method.signature;
        if (factory) report(idleAnnotation.fromFactory(location, type.name, aspect.label, factory));
        else if (method.isField) {
          const diagnostic = idleAnnotation.advisedField(method.location, type.name, aspect.label, label);
          // Such a field may be meant as a callback, and not as one of the methods that the class's annotation stands for.
          report(isOnClass && !isHandler ? asWarning(diagnostic) : diagnostic);
        } else if (method.replacedAt)
          report(idleAnnotation.replaced(method.replacedAt, type.name, aspect.label, label));
        else if (aspect === component && method.name === 'invoke')
          report(idleAnnotation.ownAspect(location, type.name, aspect.label));
        else if (aspect.aspect?.isAsync && returnsPromise === 'never')
          report(asyncAspect.syncMethod(method.location, aspect.label, type.name, label, returnType));
        else if (plan.onDemand.get(aspect) === 'async')
          report(asyncBean.neededAtOnce(aspect.location, aspect.label, 'an aspect'));
      }
    }
  }
};

/** The method that creates a bean in place of its constructor, if there is one. */
function factoryOf({ component, instantiations }: PlannedBean): string | undefined {
  if (component.factory) return `the @Bean method ${component.label}`;
  const method = instantiations.find(({ candidate }) => candidate.method !== undefined)?.candidate.method;
  return method && `the static method ${component.label}.${method}`;
}
