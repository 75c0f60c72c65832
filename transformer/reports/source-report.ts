import type { Component } from '../model/component.js';
import type { Location } from '../model/source.js';
import { conditionOf } from './conditions.js';
import type { ReportContext } from './context.js';
import { InjectionSites, type InjectionSite } from './injection-sites.js';
import { describeMethod, type MethodSummary } from './methods.js';
import { routesOf, summaryOf, type RouteSummary } from './routes.js';

/** A fact of one application. A place in the source may belong to several. */
export interface InApplication<Fact> {
  /** Where it is started. Unset for the main one. */
  readonly application: string | undefined;
  readonly fact: Fact;
}

export interface BeanSite extends Pick<Component, 'name' | 'location' | 'scope' | 'primary'> {
  readonly when: string | undefined;
  /** In every application that can see it. */
  readonly injectedAt: readonly InjectionSite[];
}

export interface RouteSite extends Pick<RouteSummary, 'methods' | 'paths' | 'handler'> {
  readonly location: Location;
}

type Selector = (location: Location) => boolean;

/** What a project's applications make of places in its source, the main application first. Every result is plain data. */
export class SourceReport {
  readonly #sites = new Map<ReportContext, InjectionSites>();

  constructor(private readonly contexts: readonly ReportContext[]) {}

  injectionsAt(isWanted: Selector): InApplication<InjectionSite>[] {
    return this.#inEach((context) => this.#sitesOf(context).at(isWanted));
  }

  /** Each bean once, as the first application that has it sees it. */
  beansAt(isWanted: Selector): BeanSite[] {
    const found = new Map<Component, ReportContext>();
    for (const context of this.contexts)
      for (const bean of context.plan.components)
        if (isWanted(bean.location) && !found.has(bean)) found.set(bean, context);
    return [...found].map(([bean, context]) => ({
      name: bean.name,
      location: bean.location,
      scope: bean.scope,
      primary: bean.primary,
      when: conditionOf(context, bean),
      injectedAt: this.contexts.flatMap((each) => this.#sitesOf(each).of(bean)),
    }));
  }

  /** The routes whose handler's name, or whose mapping decorator, is wanted. */
  routesAt(isWanted: Selector): InApplication<RouteSummary>[] {
    return this.#inEach((context) =>
      routesOf(context)
        .filter(({ location, handler: { mapping } }) => isWanted(location) || (mapping && isWanted(mapping.location)))
        .map((route) => summaryOf(context, route)),
    );
  }

  /** The methods that have annotations. */
  methodsAt(isWanted: Selector): InApplication<MethodSummary>[] {
    return this.#inEach((context) =>
      context.plan.beans.flatMap((bean) =>
        bean.component.methods
          .filter(({ location }) => isWanted(location))
          .map((method) => describeMethod(context, bean, method)),
      ),
    );
  }

  /** A route is listed once for each application that has it. */
  routes(): RouteSite[] {
    return this.contexts
      .flatMap(routesOf)
      .map(({ methods, paths, label, location }) => ({ methods, paths, handler: label, location }));
  }

  #sitesOf(context: ReportContext): InjectionSites {
    const sites = this.#sites.get(context) ?? new InjectionSites(context);
    this.#sites.set(context, sites);
    return sites;
  }

  #inEach<Fact>(find: (context: ReportContext) => Fact[]): InApplication<Fact>[] {
    return this.contexts.flatMap((context, index) => {
      const application = index > 0 ? context.plan.entryPoints[0]?.location.label : undefined;
      return find(context).map((fact) => ({ application, fact }));
    });
  }
}
