import { idleDecorator } from '../diagnostics/catalogue.js';
import { ALWAYS } from '../model/condition.js';
import type { Rule } from './rule.js';

const ORIGIN = /^(\*|null|[a-z][a-z\d+.-]*:\/\/[^/*?#\s,]+)$/i;

/** What a decorator asks for, where the rest of its bean or its route leaves that no effect. */
export const idleSettings: Rule = ({ project, plan, report }) => {
  for (const { scope, destroy, label, location, factory } of plan.components) {
    // Those of a factory's result, and disposers, are inferred: the user has not asked for them.
    const callback = scope === 'prototype' && !factory && destroy.find(({ isSymbol }) => !isSymbol);
    if (callback) report(idleDecorator.prototypeCallback(location, label, callback.method));
  }
  for (const bean of plan.components) {
    // A default is meant to yield, and a @Bean method's holder is reported by itself.
    const hasOwnCondition = bean.onMissingBeans.length === 0 && bean.condition !== ALWAYS;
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
    for (const origin of settings.origins ?? [])
      if (!ORIGIN.test(origin)) report(idleDecorator.origin(location, origin));
  }
};
