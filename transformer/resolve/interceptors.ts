import type { Variant } from '../../runtime/mapping/mapping.js';
import { parsePattern, type Pattern } from '../../runtime/mapping/pattern.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Component } from '../model/component.js';
import type { BuildOptions } from '../model/options.js';
import type { BoundInterceptor, PlannedInterceptor } from '../model/plan.js';
import { normalizePatterns } from './declared-mapping.js';
import { covers, mayOverlap, withSlashesInValues } from '../model/pattern-relations.js';
import { inOrder } from './bean-index.js';
import { annotationOn, exemptionOf, type AnnotationType, type BeanMethod } from '../model/annotation.js';

export interface InterceptorPlan {
  readonly interceptors: readonly PlannedInterceptor[];
  /** The interceptors of a route that has these variants. */
  bind(variants: readonly Pick<Variant, 'pattern' | 'declared'>[], handler?: BeanMethod): BoundInterceptor[];
}

/** `served` has every pattern by which some request reaches a handler, and `guardedPages` those of `openapi.guarded`. */
export function planInterceptors(
  components: readonly Component[],
  served: readonly Pattern[],
  options: BuildOptions,
  report: Report,
  guardedPages: readonly Pattern[] = [],
): InterceptorPlan {
  const isLate = ({ interceptor }: Component): number => Number(!interceptor?.beforeBody);
  const beans = inOrder(components.filter(({ interceptor }) => interceptor)).sort((a, b) => isLate(a) - isLate(b));
  const planned = beans.map((bean) => {
    const { location, ...declared } = bean.interceptor as NonNullable<Component['interceptor']>;
    const normalize = (texts: readonly string[]): Pattern[] =>
      (normalizePatterns(texts, location, options, report) ?? []).map((text) => parsePattern(text || '/'));
    const [includes, excludes] = [
      normalize(declared.include.length > 0 ? declared.include : ['/**']),
      normalize(declared.exclude),
    ];
    const pages = guardedPages.filter(() => isSelected(bean, undefined));
    const isIn = (patterns: readonly Pattern[], page: Pattern): boolean => patterns.some((one) => covers(one, page));
    const idle =
      declared.include.length > 0
        ? includes.filter((include) => ![...served, ...pages].some((other) => mayOverlap(include, other)))
        : [];
    const texts = (patterns: readonly Pattern[]): string[] => patterns.map(({ text }) => text);
    return {
      includes,
      excludes,
      interceptor: {
        bean,
        include: texts(includes),
        exclude: texts(excludes),
        idleIncludes: texts(idle),
        runsForPages: pages.some((page) => isIn(includes, page) && !isIn(excludes, page)),
      },
    };
  });

  return {
    interceptors: planned.map(({ interceptor }) => interceptor),
    // This mirrors `readingsOf`: one interpretation of the path always matches the declared pattern, and all of them
    // match `readings`.
    bind: (variants, handler) =>
      planned.flatMap(({ includes, excludes, interceptor }): BoundInterceptor[] => {
        if (!isSelected(interceptor.bean, handler)) return [];
        const always = variants.every(
          ({ declared }) =>
            includes.some((include) => covers(include, declared)) &&
            !excludes.some((exclude) => mayOverlap(exclude, declared)),
        );
        if (always) return [{ interceptor, always, leftOut: [] }];
        const mayApply = (pattern: Pattern): boolean =>
          includes.some((include) => mayOverlap(include, pattern)) &&
          !excludes.some((exclude) => covers(exclude, pattern));
        const textsOf = (some: typeof variants): Set<string> => new Set(some.map(({ declared }) => declared.text));
        const reached = textsOf(variants.filter(({ pattern }) => mayApply(withSlashesInValues(pattern))));
        const leftOut = [...textsOf(variants)].filter((text) => !reached.has(text));
        return reached.size > 0 ? [{ interceptor, always, leftOut }] : [];
      }),
  };
}

/** Whether `on` and `unless` let an interceptor run for a handler. */
function isSelected({ interceptor }: Component, handler: BeanMethod | undefined): boolean {
  const { on = [], unless = [] } = interceptor ?? {};
  const isPresent = (type: AnnotationType): boolean => annotationOn(handler, type) !== undefined;
  return (on.length === 0 || on.some(isPresent)) && !exemptionOf(handler, unless);
}
