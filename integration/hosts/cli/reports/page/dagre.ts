// Dagre's own declarations import each other without file endings, so under `nodenext` they are all `any`.
import * as untyped from '@dagrejs/dagre';

export interface Point {
  readonly x: number;
  readonly y: number;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

/** The results of `graph`, `node` and `edge` are set once `layout` has run. */
interface Graph {
  setGraph(options: Readonly<Record<string, string | number>>): void;
  setNode(id: string, size: Size): void;
  setEdge(from: string, to: string, label: object): void;
  graph(): Size;
  /** The point is its centre. */
  node(id: string): Point & Size;
  edge(from: string, to: string): { readonly points: readonly Point[] };
}

export const dagre: { readonly Graph: new () => Graph; layout(graph: Graph): void } = untyped;
