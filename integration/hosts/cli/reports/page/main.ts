import type { Graph, GraphNode } from '../../../../../transformer/index.js';
import { byId, followFragment, html } from './dom.js';
import { draw } from './drawing.js';
import { linksOf, nodesAt } from './links.js';
import { neighbourhoodOf, routesReaching, type Overflow } from './neighbourhood.js';
import { createViewer } from './zoom.js';

/** A graph of up to this many nodes is drawn whole until something is focused. */
const SMALL = 50;

const graph = JSON.parse(byId('graph').textContent) as Graph;
const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
const isSmall = graph.nodes.length <= SMALL;
const linkTo = linksOf(graph.nodes);
const present = createViewer();
const [search, results] = [byId('search'), byId('results')];
/** Whether the sidebar has the results of the search. */
let listsMatches = false;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function tally(listed: readonly GraphNode[]): string {
  const count = (kind: GraphNode['kind']): string => counted(listed.filter((node) => node.kind === kind).length, kind);
  return `${count('bean')}, ${count('route')}`;
}

function list(listed: readonly GraphNode[], heading = ''): void {
  listsMatches = heading === '';
  byId('found').replaceChildren(heading + tally(listed));
  results.replaceChildren(
    ...listed.map((node) =>
      html('li', {}, html('a', { href: linkTo(node) }, node.label, html('small', {}, node.declaration))),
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

function listRoutes(focus: GraphNode | undefined): void {
  byId('reach').hidden = focus?.kind !== 'bean';
  const routes = focus?.kind === 'bean' ? routesReaching(graph, focus) : [];
  byId('reach-count').replaceChildren(`Reached by ${counted(routes.length, 'route')}`);
  byId('routes').replaceChildren(
    ...routes.map((route) => html('li', {}, html('a', { href: linkTo(route), title: route.declaration }, route.label))),
  );
}

function noticeFor(fragment: string, found: readonly GraphNode[]): string {
  if (fragment === '')
    return isSmall ? '' : 'The application is too large to draw whole. This is its most connected part.';
  if (found.length === 1) return '';
  return found.length === 0
    ? 'What this link names is not in the application. It may have been renamed or removed.'
    : 'Several have the name in this link. Choose one from the list.';
}

function show(fragment: string): void {
  const found = nodesAt(graph.nodes, fragment);
  const focus = found.length === 1 ? found[0] : isSmall ? undefined : hub();
  const view = focus ? neighbourhoodOf(graph, focus) : { ...graph, overflows: [] };
  byId('home').hidden = fragment === '';
  byId('notice').replaceChildren(noticeFor(fragment, found));
  byId('title').replaceChildren(focus?.label ?? 'The whole application');
  byId('about').replaceChildren(
    focus ? [focus.declaration, ...focus.notes, focus.location].join(' · ') : tally(graph.nodes),
  );
  // A search outlasts a step from one of its results to the next. Any other list belongs to the picture before.
  if (fragment === '') search.value = '';
  if (found.length > 1) list(found, 'The link fits ');
  else if (fragment === '' || !listsMatches) listMatches();
  listRoutes(focus);
  present(view.nodes.length > 0 ? draw(view, focus?.id, linkTo, listNeighbours) : undefined);
}

search.addEventListener('input', listMatches);
search.addEventListener('keydown', ({ key }) => {
  if (key === 'Enter') results.querySelector('a')?.click();
});
followFragment(show);
