import type { Graph, GraphNode } from '../../../../../transformer/index.js';
import { byId, followFragment, html } from './dom.js';
import { draw } from './drawing.js';
import { neighbourhoodOf, type Overflow } from './neighbourhood.js';

/** A graph of up to this many nodes is drawn whole until something is focused. */
const SMALL = 50;

const graph = JSON.parse(byId('graph').textContent) as Graph;
const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
const [search, results, canvas] = [byId('search'), byId('results'), byId('canvas')];

function tally(listed: readonly GraphNode[]): string {
  const count = (kind: GraphNode['kind']): string => {
    const { length } = listed.filter((node) => node.kind === kind);
    return `${length} ${kind}${length === 1 ? '' : 's'}`;
  };
  return `${count('bean')}, ${count('route')}`;
}

function list(listed: readonly GraphNode[], heading = ''): void {
  byId('found').replaceChildren(heading + tally(listed));
  results.replaceChildren(
    ...listed.map(({ id, label, declaration }) =>
      html('li', {}, html('a', { href: `#${id}` }, label, html('small', {}, declaration))),
    ),
  );
}

/** Every word must occur. Those whose own label has the words come first, and among them an exact match. */
function listMatches(): void {
  const query = search.value.trim().toLowerCase();
  const has = (text: string): boolean => query.split(/\s+/).every((word) => text.toLowerCase().includes(word));
  const score = ({ label }: GraphNode): number => Number(has(label)) + Number(label.toLowerCase() === query);
  const found = graph.nodes.filter((node) =>
    has([node.label, node.declaration, node.location, ...node.notes].join(' ')),
  );
  list(found.sort((a, b) => score(b) - score(a)));
}

function listNeighbours({ of, side, neighbours }: Overflow): void {
  search.value = '';
  const label = nodes.get(of)?.label;
  list(
    neighbours.flatMap((id) => nodes.get(id) ?? []),
    side === 'needs' ? `${label} needs ` : `${label} is needed by `,
  );
}

/** A large graph opens at the node with the most edges. Interceptor edges do not count, since they show no structure. */
function hub(): GraphNode | undefined {
  const degrees = new Map<string, number>();
  const ends = graph.edges.flatMap(({ from, to, kind }) => (kind === 'interceptor' ? [] : [from, to]));
  for (const id of ends) degrees.set(id, (degrees.get(id) ?? 0) + 1);
  return graph.nodes.toSorted((a, b) => (degrees.get(b.id) ?? 0) - (degrees.get(a.id) ?? 0))[0];
}

function show(id: string): void {
  const focus = nodes.get(id) ?? (graph.nodes.length > SMALL ? hub() : undefined);
  const view = focus ? neighbourhoodOf(graph, focus) : { ...graph, overflows: [] };
  byId('title').replaceChildren(focus?.label ?? 'The whole application');
  byId('about').replaceChildren(
    focus ? [focus.declaration, ...focus.notes, focus.location].join(' · ') : tally(graph.nodes),
  );
  canvas.replaceChildren(view.nodes.length > 0 ? draw(view, focus?.id, listNeighbours) : '');
  canvas.querySelector('.focus')?.scrollIntoView({ block: 'center', inline: 'center' });
}

search.addEventListener('input', listMatches);
search.addEventListener('keydown', ({ key }) => {
  if (key === 'Enter') results.querySelector('a')?.click();
});
listMatches();
followFragment(show);
