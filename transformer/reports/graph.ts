import { builtInConditions } from '../../runtime/mapping/fields.js';
import type { Component } from '../model/component.js';
import { groupBy } from '../model/group-by.js';
import { beanDescriber } from './beans.js';
import { beansOf, dependenciesOf, type Dependency } from './dependencies.js';
import { describeMapping } from './mapping-label.js';
import { summaryOf, interceptorsOf, routesOf } from './routes.js';
import { findBeans, type ReportContext } from './context.js';
import type { MethodSummary } from './methods.js';

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

export interface GraphNode {
  /** A letter and digits, so that no format needs to escape it. */
  readonly id: string;
  readonly kind: 'bean' | 'route';
  /** A bean's name, or a route's methods and paths. */
  readonly label: string;
  /** A bean's class or method, or a route's handler. */
  readonly declaration: string;
  readonly location: string;
  /** Its scope, roles, conditions, annotations and aspects, in words. */
  readonly notes: readonly string[];
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  /**
   * A bean `needs` another, has a `provider` of it, is advised by it as an `aspect`, or takes a list with its `methods`.
   * A route leads to its `handler` or an `interceptor`.
   */
  readonly kind: Dependency['kind'] | 'handler' | 'interceptor';
}

/** With a `name`, it has only that bean, all that it needs, and all that needs it. */
export function graphOf(context: ReportContext, name?: string): Graph {
  const [beans, routes] = [beansOf(context), routesOf(context)];
  const ids = new Map(context.plan.components.map((bean, index) => [bean, `b${index}`]));
  const idOf = (bean: Component): string => ids.get(bean) as string;
  const describe = beanDescriber(context);

  const beanNodes = beans.map((bean): GraphNode => {
    const { declaration, location, scope, roles, when, unused, methods } = describe(bean);
    const notes = [
      scope,
      ...roles,
      ...(when ? [`with ${when}`] : []),
      ...(unused ? ['unused'] : []),
      ...methods.map(methodNote),
    ];
    return { id: idOf(bean), kind: 'bean', label: bean.name, declaration, location, notes };
  });
  const routeNodes = routes.map((route, index): GraphNode => {
    const { handler, location, customConditions, annotations, aspects } = summaryOf(context, route);
    const notes = Object.entries({
      ...builtInConditions((key) => route[key]),
      if: customConditions,
      has: annotations,
      aspects: aspects.map(({ name }) => name),
    })
      .filter(([, values]) => values.length > 0)
      .map(([key, values]) => `${key} ${values.join(', ')}`);
    return { id: `r${index}`, kind: 'route', label: describeMapping(route), declaration: handler, location, notes };
  });
  const edges = [
    ...routes.flatMap((route, index): GraphEdge[] => [
      { from: `r${index}`, to: idOf(route.controller), kind: 'handler' },
      ...interceptorsOf(context, route).map(({ interceptor }): GraphEdge => ({
        from: `r${index}`,
        to: idOf(interceptor.bean),
        kind: 'interceptor',
      })),
    ]),
    // A parent's bean may need one that this application shadows with a bean of the same name.
    ...dependenciesOf(context)
      .filter(({ to }) => ids.has(to))
      .map(({ from, to, kind }): GraphEdge => ({
        from: idOf(from),
        to: idOf(to),
        kind,
      })),
  ];
  const graph = { nodes: [...beanNodes, ...routeNodes], edges };
  return name === undefined ? graph : neighbourhood(graph, findBeans(name, beans, 'active bean').map(idOf));
}

const methodNote = ({ name, annotations, aspects }: MethodSummary): string =>
  [...annotations, `${name}()`].join(' ') +
  (aspects.length > 0 ? `, advised by ${aspects.map((aspect) => aspect.name).join(', then ')}` : '');

function neighbourhood({ nodes, edges }: Graph, centres: readonly string[]): Graph {
  const reach = (near: 'from' | 'to', far: 'from' | 'to'): Set<string> => {
    const leaving = groupBy(edges, (edge) => [edge[near]]);
    const reached = new Set(centres);
    for (const id of reached) for (const edge of leaving.get(id) ?? []) reached.add(edge[far]);
    return reached;
  };
  const kept = new Set([...reach('from', 'to'), ...reach('to', 'from')]);
  return {
    nodes: nodes.filter(({ id }) => kept.has(id)),
    edges: edges.filter(({ from, to }) => kept.has(from) && kept.has(to)),
  };
}
