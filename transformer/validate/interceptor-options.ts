import { isDeepStrictEqual } from 'node:util';
import { idleDecorator, invalidArgument } from '../diagnostics/catalogue.js';
import type { Component } from '../model/component.js';
import { securitySchemesOf } from '../model/route-beans.js';
import type { Constant } from '../model/source.js';
import type { Rule } from './rule.js';

/** An interceptor that runs before the body is read does not look at it, and a security scheme is used, with one meaning. */
export const interceptorOptions: Rule = ({ plan, report }) => {
  const schemes = new Map<string, { readonly scheme: Constant; readonly owner: Component }>();
  const owners = new Set<Component>();
  for (const { bean } of plan.interceptors) {
    const { location, beforeBody } = bean.interceptor as NonNullable<Component['interceptor']>;
    if (beforeBody && bean.readsBody) report(invalidArgument.bodyNotRead(location, bean.label));
    for (const [name, scheme, owner] of securitySchemesOf(plan, bean)) {
      const other = schemes.get(name);
      owners.add(owner);
      if (!other) schemes.set(name, { scheme, owner });
      else if (!isDeepStrictEqual(other.scheme, scheme))
        report(invalidArgument.schemeRedefined(owner.interceptor?.location ?? owner.location, name, other.owner.label));
    }
  }
  for (const { component } of plan.beans)
    if (component.securitySchemes.size > 0 && !owners.has(component))
      report(idleDecorator.unusedScheme(component.location, component.label));
};
