import { isDeepStrictEqual } from 'node:util';
import { invalidArgument } from '../diagnostics/catalogue.js';
import type { Component } from '../model/component.js';
import type { Rule } from './rule.js';

/** An interceptor that runs before the body is read does not look at it, and a security scheme's name has one meaning. */
export const interceptorOptions: Rule = ({ plan, report }) => {
  const schemes = new Map<string, Component>();
  for (const { bean } of plan.interceptors) {
    const { location, beforeBody, securitySchemes } = bean.interceptor as NonNullable<Component['interceptor']>;
    if (beforeBody && bean.readsBody) report(invalidArgument.bodyNotRead(location, bean.label));
    for (const [name, scheme] of securitySchemes) {
      const other = schemes.get(name);
      if (!other) schemes.set(name, bean);
      else if (!isDeepStrictEqual(other.interceptor?.securitySchemes.get(name), scheme))
        report(invalidArgument.schemeRedefined(location, name, other.label));
    }
  }
};
