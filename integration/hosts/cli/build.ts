import { relative } from 'node:path';
import { Builder } from '../build/builder.js';
import { withReferences, type Config } from '../build/config.js';
import { UsageError } from '../build/usage-error.js';
import type { Call, ExitCode } from './command.js';
import { conclude, type Outcome } from './outcome.js';
import { configPathOf, workspaceOptionsOf } from './project.js';
import { count } from './terminal.js';

export async function run(call: Call): Promise<ExitCode> {
  const entry = call.text('bundle');
  const stray = ['out', 'external', 'source-map'].find((name) => entry === undefined && call.flag(name));
  if (stray)
    throw new UsageError(`--${stray} goes with --bundle <entry>. A plain build writes to the outDir of tsconfig.json.`);
  const configPath = configPathOf(call);

  const configs = withReferences(configPath);
  if (entry !== undefined && !configs.some(({ path }) => path === configPath))
    throw new UsageError(`${configPath} has no files of its own. Name the project that holds ${entry} with -p.`);

  // The last project to be built speaks for all, with the diagnostics of those before it.
  let outcome: Outcome = { diagnostics: [], success: undefined };
  for (const config of configs) {
    const isBundled = config.path === configPath && entry !== undefined;
    const own = isBundled
      ? await (await import('./bundle.js')).buildBundle(call, config, entry)
      : buildProject(call, config);
    outcome = { ...own, diagnostics: [...outcome.diagnostics, ...own.diagnostics] };
    if (own.success === undefined) break;
  }
  return conclude(call, outcome);
}

function buildProject(call: Call, config: Config): Outcome {
  const { diagnostics, outputs, compilation } = new Builder(config.path, workspaceOptionsOf(call)).build(config);
  if (!outputs || !compilation) return { diagnostics, success: undefined };
  const { beans, routes } = compilation.model;
  const folder = relative('.', config.options.outDir ?? '') || '.';
  return {
    diagnostics,
    success: `Built ${count(beans.length, 'bean')} and ${count(routes.length, 'route')} into ${folder}, in ${call.terminal.elapsed}.`,
  };
}
