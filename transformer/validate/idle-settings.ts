import { idleDecorator } from '../diagnostics/catalogue.js';
import { ALWAYS } from '../model/condition.js';
import type { Rule } from './rule.js';

const ORIGIN = /^(\*|null|[a-z][a-z\d+.-]*:\/\/[^/*?#\s,]+)$/i;

const WITH_DEFAULT_PORT = /^(http:.*:80|https:.*:443)$/i;

/** Reports decorators that have no effect because of the rest of their bean or route. */
export const idleSettings: Rule = ({ project, plan, report }) => {
  for (const { scope, destroy, label, location, factory } of plan.components) {
    // The callbacks of a factory's result, and dispose methods, are inferred: the user has not asked for them.
    const callback = scope === 'prototype' && !factory && destroy.find(({ isSymbol }) => !isSymbol);
    if (callback) report(idleDecorator.prototypeCallback(location, label, callback.method));
  }
  for (const bean of plan.components) {
    // A `@ConditionalOnMissingBean` bean may well be inactive, and the class of a `@Bean` method is reported
    // separately.
    const hasOwnCondition = bean.onMissingBeans.length + bean.onBeans.length === 0 && bean.condition !== ALWAYS;
    if (hasOwnCondition && plan.scenarios.explore([bean], () => undefined, 1).length === 0)
      report(idleDecorator.neverActive(bean.location, bean.label));
  }
  for (const { handler, methods, label, location } of plan.routes) {
    const onlyReads = methods.length > 0 && methods.every((method) => method === 'GET' || method === 'HEAD');
    const takesBody = handler.parameters.some(({ source }) => source === 'body');
    if (handler.bodyLimit !== undefined && onlyReads && !takesBody) report(idleDecorator.noBody(location, label));
  }
  const declared = plan.routes.flatMap(({ controller, handler }) =>
    [controller.controller?.cors ?? [], handler.cors ?? []].flat(),
  );
  for (const { location, settings } of [...declared, ...project.corsRules]) {
    for (const origin of settings.origins ?? []) {
      if (!ORIGIN.test(origin)) report(idleDecorator.origin(location, origin));
      else if (WITH_DEFAULT_PORT.test(origin))
        report(idleDecorator.defaultPort(location, origin, origin.replace(/:\d+$/, '')));
    }
  }
};
