/**
 * Tarjan's strongly connected components, each after those that it has edges to. A group of more than one node is a
 * cycle. It keeps its own stack, as a chain of beans can be longer than the call stack is deep.
 */
export function stronglyConnected<T>(nodes: readonly T[], edgesOf: (node: T) => readonly T[]): T[][] {
  const groups: T[][] = [];
  const pending: T[] = [];
  /** A node's index in `pending`, or Infinity once it is in a group. */
  const places = new Map<T, number>();
  const frames: { node: T; edges: readonly T[]; next: number; low: number }[] = [];
  const enter = (node: T): void => {
    places.set(node, pending.length);
    frames.push({ node, edges: edgesOf(node), next: 0, low: pending.push(node) - 1 });
  };

  for (const root of nodes) {
    if (!places.has(root)) enter(root);
    for (let frame; (frame = frames.at(-1));) {
      const target = frame.edges[frame.next++];
      if (target !== undefined) {
        if (places.has(target)) frame.low = Math.min(frame.low, places.get(target) as number);
        else enter(target);
        continue;
      }
      frames.pop();
      const parent = frames.at(-1);
      if (frame.low === places.get(frame.node)) {
        const group = pending.splice(frame.low);
        for (const node of group) places.set(node, Infinity);
        groups.push(group);
      } else if (parent) parent.low = Math.min(parent.low, frame.low);
    }
  }
  return groups;
}

/** The shortest path from the first node of a strongly connected group back to itself, if there is one. */
export function cycleIn<T>(group: readonly T[], edgesOf: (node: T) => readonly T[]): T[] | undefined {
  const [start] = group as [T];
  const members = new Set(group);
  const cameFrom = new Map<T, T | undefined>([[start, undefined]]);
  for (const node of cameFrom.keys()) {
    const edges = edgesOf(node);
    if (edges.includes(start)) {
      const path: T[] = [];
      for (let step: T | undefined = node; step !== undefined; step = cameFrom.get(step)) path.push(step);
      return path.reverse();
    }
    for (const next of edges) if (members.has(next) && !cameFrom.has(next)) cameFrom.set(next, node);
  }
  return undefined;
}
