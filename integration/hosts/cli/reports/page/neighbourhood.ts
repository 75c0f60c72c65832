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
  const overflows: Overflow[] = [];
  for (const [side, near, far] of [
    ['needs', 'from', 'to'],
    ['users', 'to', 'from'],
  ] as const) {
    const reached = new Set([focus.id]);
    for (const id of reached) {
      const neighbours = edges.filter((edge) => edge[near] === id).map((edge) => edge[far]);
      const fresh = neighbours.filter((other) => !reached.has(other));
      const room = id === focus.id ? FAN.ofFocus : Math.min(FAN.ofOthers, Math.max(0, BUDGET - reached.size));
      for (const other of fresh.slice(0, room)) reached.add(other);
      if (fresh.length > room) overflows.push({ of: id, side, hidden: fresh.length - room, neighbours });
    }
    for (const id of reached) shown.add(id);
  }
  return {
    nodes: nodes.filter(({ id }) => shown.has(id)),
    edges: edges.filter(({ from, to }) => shown.has(from) && shown.has(to)),
    overflows,
  };
}
