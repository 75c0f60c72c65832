import type { OpenApiDocument } from '../../runtime/values/openapi.js';
import { documentOf } from '../emit/openapi/document.js';
import { atomsOf } from '../model/condition.js';
import type { Location } from '../model/source.js';
import { explainBeans, type BeanDetails } from './bean-details.js';
import { listBeans, type BeanSummary } from './beans.js';
import type { ReportContext } from './context.js';
import { graphOf, type Graph } from './graph.js';
import type { ExampleRequest } from './lookup.js';
import { explainRequest, type RequestExplanation } from './request.js';
import { listRoutes, listUnguarded, type RouteSummary, type UnguardedRoute } from './routes.js';

/**
 * Describes one application without starting it. Every result is plain data, which `--json` prints as it is. A method
 * that takes bean names throws an `UnknownBeanError` for a name that no bean has.
 */
export class ApplicationReport {
  constructor(private readonly context: ReportContext) {}

  /** The calls of `createApplication` that start it. */
  get entryPoints(): Location[] {
    return this.context.plan.entryPoints.map(({ location }) => location);
  }

  /** `default`, and the profiles that its beans' conditions name. */
  get knownProfiles(): string[] {
    const atoms = [...this.context.plan.scenarios.beanConditions.values()].flatMap(atomsOf);
    return ['default', ...atoms.flatMap((atom) => (atom.kind === 'profile' ? atom.name : []))];
  }

  /** The same application with just these profiles active. Otherwise, a report covers every combination. */
  withProfiles(profiles: readonly string[]): ApplicationReport {
    return new ApplicationReport({ ...this.context, profiles: new Set(profiles) });
  }

  routes(): RouteSummary[] {
    return listRoutes(this.context);
  }

  /** With any `interceptors`, only those count as guards. */
  unguardedRoutes(interceptors: readonly string[]): UnguardedRoute[] {
    return listUnguarded(this.context, interceptors);
  }

  explainRequest(request: ExampleRequest): RequestExplanation {
    return explainRequest(this.context, request);
  }

  beans(): BeanSummary[] {
    return listBeans(this.context);
  }

  explainBeans(name: string): BeanDetails[] {
    return explainBeans(this.context, name);
  }

  /** With a bean's name, only its dependencies and its dependents. */
  graph(name?: string): Graph {
    return graphOf(this.context, name);
  }

  openApi(): OpenApiDocument {
    return documentOf(this.context.plan, this.context.options.openapi);
  }
}
