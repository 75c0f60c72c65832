// A link names its bean or route, and not its position, so that a saved one opens the same after a rebuild.
import type { GraphNode } from '../../../../../transformer/index.js';

/** What a link may say of a node. It says the first, and as many of the others as tell it from its namesakes. */
const traitsOf = ({ kind, label, declaration, location }: GraphNode): [name: string, value: string][] => [
  [kind, label],
  ['of', declaration],
  ['in', location.replace(/:\d+$/, '')],
  ['at', location],
];

/** The nodes that fit what follows a link's `#`. After a rebuild, there may be none, or several. */
export function nodesAt(nodes: readonly GraphNode[], fragment: string): GraphNode[] {
  const wanted = [...new URLSearchParams(fragment)];
  return nodes.filter((node) => {
    const traits = new Map(traitsOf(node));
    return wanted.length > 0 && wanted.every(([name, value]) => traits.get(name) === value);
  });
}

/** Returns the function that gives a node's link. */
export function linksOf(nodes: readonly GraphNode[]): (node: GraphNode) => string {
  const byLabel = new Map<string, GraphNode[]>();
  for (const node of nodes) byLabel.set(node.label, [...(byLabel.get(node.label) ?? []), node]);
  return (node) => {
    const fragment = new URLSearchParams();
    for (const [name, value] of traitsOf(node)) {
      fragment.set(name, value);
      if (nodesAt(byLabel.get(node.label) ?? [], fragment.toString()).length === 1) break;
    }
    return `#${fragment.toString()}`;
  };
}
