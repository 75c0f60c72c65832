import { extname } from 'node:path';
import { didYouMean } from '../../../../runtime/values/suggestion.js';
import { UsageError } from '../../build/usage-error.js';
import type { CommandLine, ExitCode } from '../command.js';
import type { Graph } from '../../../../transformer/index.js';
import { inspect } from './inspection.js';
import { deliver, present } from './output.js';
import { dotText, mermaidText } from './text/diagrams.js';
import { pageText } from './text/page.js';

const FORMATS = new Map<string, (graph: Graph) => string>([
  ['mermaid', mermaidText],
  ['dot', dotText],
  ['html', pageText],
]);

const BY_ENDING = new Map([
  ['.dot', 'dot'],
  ['.gv', 'dot'],
  ['.html', 'html'],
  ['.htm', 'html'],
]);

export async function run(call: CommandLine): Promise<ExitCode> {
  if (call.flag('json') && (call.flag('format') || call.flag('out'))) {
    throw new UsageError('--json prints the nodes and edges, so it goes with neither --format nor --out.');
  }
  const format = call.text('format') ?? BY_ENDING.get(extname(call.text('out') ?? '').toLowerCase()) ?? 'mermaid';
  const write = FORMATS.get(format);
  if (!write) {
    throw new UsageError(
      `The formats are mermaid, dot and html, not '${format}'.${didYouMean(format, FORMATS.keys())}`,
    );
  }
  return present(
    call,
    await inspect(call),
    (report) => report.graph(call.positionals[0]),
    (graph) => deliver(call, write(graph)),
  );
}
