import { relative } from 'node:path';
import { Builder } from '../build/builder.js';
import { withReferences, type Config } from '../build/config.js';
import { UsageError } from '../build/usage-error.js';
import type { CommandLine, ExitCode } from './command.js';
import { printResult, type BuildResult } from './result.js';
import { configPathOf, workspaceOptionsOf } from './project.js';
import { count } from './terminal.js';

export async function run(call: CommandLine): Promise<ExitCode> {
  const entry = call.text('bundle');
  const stray = ['out', 'external', 'source-map'].find((name) => entry === undefined && call.flag(name));
  if (stray)
    throw new UsageError(`--${stray} goes with --bundle <entry>. A plain build writes to the outDir of tsconfig.json.`);
  const configPath = configPathOf(call);

  const configs = withReferences(configPath);
  if (entry !== undefined && !configs.some(({ path }) => path === configPath))
    throw new UsageError(`${configPath} has no files of its own. Name the project that holds ${entry} with -p.`);

  // The result is that of the last project built, with the diagnostics of all.
  let result: BuildResult = { diagnostics: [], success: undefined };
  for (const config of configs) {
    const isBundled = config.path === configPath && entry !== undefined;
    const own = isBundled
      ? await (await import('./bundle.js')).buildBundle(call, config, entry)
      : buildProject(call, config);
    result = { ...own, diagnostics: [...result.diagnostics, ...own.diagnostics] };
    if (own.success === undefined) break;
  }
  return printResult(call, result);
}

function buildProject(call: CommandLine, config: Config): BuildResult {
  const { diagnostics, outputs, compilation } = new Builder(config.path, workspaceOptionsOf(call)).build(config);
  if (!outputs || !compilation) return { diagnostics, success: undefined };
  const { beans, routes } = compilation.model;
  const folder = relative('.', config.options.outDir ?? '') || '.';
  return {
    diagnostics,
    success: `Built ${count(beans.length, 'bean')} and ${count(routes.length, 'route')} into ${folder}, in ${call.terminal.elapsed}.`,
  };
}
