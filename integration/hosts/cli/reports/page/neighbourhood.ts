import type { Graph, GraphNode } from '../../../../../transformer/index.js';

/** The most neighbours on one side that are drawn for the focus, and for any other node. */
const FAN = { ofFocus: 16, ofOthers: 6 };

/** About the most nodes that are drawn on each side of the focus. */
const BUDGET = 30;

/** Neighbours that there is no room for. */
export interface Overflow {
  readonly of: string;
  readonly side: 'needs' | 'users';
  readonly hidden: number;
  /** All neighbours, including those that are drawn. */
  readonly neighbours: readonly string[];
}

export interface Neighbourhood extends Graph {
  readonly overflows: readonly Overflow[];
}

/** What `focus` needs and what needs it, nearest first, for as long as the picture stays readable. */
export function neighbourhoodOf({ nodes, edges }: Graph, focus: GraphNode): Neighbourhood {
  const shown = new Set([focus.id]);
  const visits: Omit<Overflow, 'hidden'>[] = [];
  for (const [side, near, far] of [
    ['needs', 'from', 'to'],
    ['users', 'to', 'from'],
  ] as const) {
    const reached = new Set([focus.id]);
    for (const id of reached) {
      const neighbours = [...new Set(edges.filter((edge) => edge[near] === id).map((edge) => edge[far]))];
      const fresh = neighbours.filter((other) => !reached.has(other));
      const room = id === focus.id ? FAN.ofFocus : Math.min(FAN.ofOthers, Math.max(0, BUDGET - reached.size));
      for (const other of fresh.slice(0, room)) reached.add(other);
      visits.push({ of: id, side, neighbours });
    }
    for (const id of reached) shown.add(id);
  }
  // A neighbour that one node had no room for may have been drawn for another, so they are counted last.
  const overflows = visits
    .map((visit) => ({ ...visit, hidden: visit.neighbours.filter((id) => !shown.has(id)).length }))
    .filter(({ hidden }) => hidden > 0);
  return {
    nodes: nodes.filter(({ id }) => shown.has(id)),
    edges: edges.filter(({ from, to }) => shown.has(from) && shown.has(to)),
    overflows,
  };
}

/** Every route from which arrows lead to `bean`, however far. */
export function routesReaching({ nodes, edges }: Graph, bean: GraphNode): GraphNode[] {
  const users = new Map(nodes.map(({ id }): [string, string[]] => [id, []]));
  for (const { from, to } of edges) users.get(to)?.push(from);
  const reached = new Set([bean.id]);
  for (const id of reached) for (const user of users.get(id) ?? []) reached.add(user);
  return nodes.filter(({ id, kind }) => kind === 'route' && reached.has(id));
}
