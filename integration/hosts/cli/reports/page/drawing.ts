import type { GraphNode } from '../../../../../transformer/index.js';
import { dagre, type Point } from './dagre.js';
import { svg, type Element } from './dom.js';
import type { Overflow, Neighbourhood } from './neighbourhood.js';

/** In pixels. The font is monospaced, so no text needs to be measured. */
const BOX = { height: 28, perCharacter: 7.9, padding: 22 };
const MAX_CHARACTERS = 40;

/** A route keeps its whole name, because routes differ at their ends. */
const textOf = ({ kind, label }: GraphNode): string =>
  kind === 'bean' && label.length > MAX_CHARACTERS ? `${[...label].slice(0, MAX_CHARACTERS - 1).join('')}…` : label;

const idOf = ({ of, side }: Overflow): string => `${of}-${side}`;
const labelOf = ({ hidden }: Overflow): string => `${hidden} more`;

/** A picture, and its size at full scale. */
export interface Drawing {
  readonly element: Element;
  readonly width: number;
  readonly height: number;
}

export function draw(
  view: Neighbourhood,
  focus: string | undefined,
  linkTo: (node: GraphNode) => string,
  onOverflow: (overflow: Overflow) => void,
): Drawing {
  const graph = new dagre.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 4, ranksep: 56, marginx: 20, marginy: 20 });
  const reserve = (id: string, label: string): void =>
    graph.setNode(id, { width: label.length * BOX.perCharacter + BOX.padding, height: BOX.height });
  const edges = [
    ...view.edges,
    ...view.overflows.map((overflow) => {
      const [near, far] = [overflow.of, idOf(overflow)];
      return overflow.side === 'needs' ? { from: near, to: far, kind: 'more' } : { from: far, to: near, kind: 'more' };
    }),
  ];
  for (const node of view.nodes) reserve(node.id, textOf(node));
  for (const overflow of view.overflows) reserve(idOf(overflow), labelOf(overflow));
  for (const { from, to } of edges) graph.setEdge(from, to, {});
  dagre.layout(graph);

  const box = (id: string, label: string, radius: number): Element[] => {
    const { x, y, width, height } = graph.node(id);
    return [
      svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx: radius }),
      svg('text', { x, y }, label),
    ];
  };
  // Dagre aims each end at a box's centre, which would cut across its neighbours, so the ends go to the facing sides.
  const lines = edges.map(({ from, to, kind }) => {
    const bends = graph.edge(from, to).points.slice(1, -1);
    const side = (id: string, towards = 0): Point => {
      const { x, y, width } = graph.node(id);
      return { x: x + (Math.sign(towards - x) * width) / 2, y };
    };
    const points = [side(from, bends[0]?.x), ...bends, side(to, bends.at(-1)?.x)];
    return svg('polyline', { class: kind, points: points.map(({ x, y }) => `${x},${y}`).join(' ') });
  });
  const nodes = view.nodes.map((node) => {
    const { id, kind, label, declaration } = node;
    return svg(
      'a',
      { href: linkTo(node), class: id === focus ? `${kind} focus` : kind },
      svg('title', {}, `${label}\n${declaration}`),
      ...box(id, textOf(node), kind === 'route' ? BOX.height / 2 : 4),
    );
  });
  const overflows = view.overflows.map((overflow) => {
    const link = svg('a', { href: '#', class: 'more' }, ...box(idOf(overflow), labelOf(overflow), 4));
    link.addEventListener('click', (event) => {
      event.preventDefault();
      onOverflow(overflow);
    });
    return link;
  });
  const arrow = svg(
    'marker',
    { id: 'arrow', markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, orient: 'auto' },
    svg('path', { d: 'M0 0 8 4 0 8z' }),
  );
  const { width, height } = graph.graph();
  const element = svg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, width, height },
    arrow,
    ...lines,
    ...nodes,
    ...overflows,
  );
  return { element, width, height };
}
