import { escapeControls } from '../../../build/escape-controls.js';
import type { Graph, GraphEdge } from '../../../../../transformer/index.js';

const isDashed = ({ kind }: GraphEdge): boolean => kind !== 'needs' && kind !== 'handler';

export function mermaidText({ nodes, edges }: Graph): string {
  const lines = [
    ...nodes.map(({ id, kind, label }) =>
      kind === 'route' ? `${id}(["${mermaidLabel(label)}"])` : `${id}["${mermaidLabel(label)}"]`,
    ),
    ...edges.map((edge) => `${edge.from} ${isDashed(edge) ? `-.->|${edge.kind}|` : '-->'} ${edge.to}`),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

/** Mermaid reads HTML, Markdown, icons, formulas and `direction TB` even between quotes, but leaves its entity codes alone. */
const mermaidLabel = (text: string): string =>
  escapeControls(text).replace(
    /^\P{L}|(?<=direction) |[^\p{L}\p{N} /.,{}-]/gu,
    (character) => `#${character.codePointAt(0)};`,
  );

export function dotText({ nodes, edges }: Graph): string {
  const lines = [
    'rankdir=LR',
    'node [shape=box]',
    ...nodes.map(
      ({ id, kind, label }) => `${id} [label="${dotLabel(label)}"${kind === 'route' ? ', style=rounded' : ''}]`,
    ),
    ...edges.map((edge) => `${edge.from} -> ${edge.to}${isDashed(edge) ? ` [style=dashed, label=${edge.kind}]` : ''}`),
  ];
  return `digraph prewire {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}

/** Graphviz reads both backslash escapes and HTML entities in a label. */
const dotLabel = (text: string): string => escapeControls(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
