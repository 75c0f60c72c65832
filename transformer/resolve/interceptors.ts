import type { Variant } from '../../runtime/mapping/mapping.js';
import { parsePattern, type Pattern } from '../../runtime/mapping/pattern.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Component } from '../model/component.js';
import type { BuildOptions } from '../model/options.js';
import type { BoundInterceptor, PlannedInterceptor } from '../model/plan.js';
import { normalizePatterns } from './declared-mapping.js';
import { covers, mayOverlap, withSlashesInValues } from '../model/pattern-relations.js';
import { inOrder } from './bean-index.js';

export interface InterceptorPlan {
  readonly interceptors: readonly PlannedInterceptor[];
  /** The interceptors of a route that has these variants. */
  bind(variants: readonly Pick<Variant, 'pattern' | 'declared'>[]): BoundInterceptor[];
}

/** `served` has every pattern by which some request reaches a handler. */
export function planInterceptors(
  components: readonly Component[],
  served: readonly Pattern[],
  options: BuildOptions,
  report: Report,
): InterceptorPlan {
  const planned = inOrder(components.filter(({ interceptor }) => interceptor)).map((bean) => {
    const { location, ...declared } = bean.interceptor as NonNullable<Component['interceptor']>;
    const normalize = (texts: readonly string[]): Pattern[] =>
      (normalizePatterns(texts, location, options, report) ?? []).map((text) => parsePattern(text || '/'));
    const [includes, excludes] = [
      normalize(declared.include.length > 0 ? declared.include : ['/**']),
      normalize(declared.exclude),
    ];
    const idle =
      declared.include.length > 0
        ? includes.filter((include) => !served.some((other) => mayOverlap(include, other)))
        : [];
    const texts = (patterns: readonly Pattern[]): string[] => patterns.map(({ text }) => text);
    return {
      includes,
      excludes,
      interceptor: { bean, include: texts(includes), exclude: texts(excludes), idleIncludes: texts(idle) },
    };
  });

  return {
    interceptors: planned.map(({ interceptor }) => interceptor),
    // This mirrors `readingsOf`: one interpretation of the path always matches the declared pattern, and all of them
    // match `readings`.
    bind: (variants) =>
      planned.flatMap(({ includes, excludes, interceptor }) => {
        const always = variants.every(
          ({ declared }) =>
            includes.some((include) => covers(include, declared)) &&
            !excludes.some((exclude) => mayOverlap(exclude, declared)),
        );
        const readings = always ? [] : variants.map(({ pattern }) => withSlashesInValues(pattern));
        const sometimes = readings.some(
          (reading) =>
            includes.some((include) => mayOverlap(include, reading)) &&
            !excludes.some((exclude) => covers(exclude, reading)),
        );
        return always || sometimes ? [{ interceptor, always }] : [];
      }),
  };
}
