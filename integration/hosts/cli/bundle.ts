import { resolve } from 'node:path';
import { withSlashes } from '../compiler/paths.js';
import { bundle } from '../build/bundle/index.js';
import type { Config } from '../build/config.js';
import { isError } from '../build/diagnostics.js';
import { writeAll } from '../build/output/write-all.js';
import { UsageError } from '../build/usage-error.js';
import { Workspace } from '../build/workspace.js';
import type { CommandLine } from './command.js';
import type { BuildResult } from './result.js';
import { workspaceOptionsOf } from './project.js';
import { hasColor } from './terminal.js';

/** `prewire build --bundle <entry>`, for the project that holds `entry`. */
export async function buildBundle(call: CommandLine, config: Config, entry: string): Promise<BuildResult> {
  const { terminal } = call;
  const out = call.text('out');
  if (out === undefined || !/\.[cm]?js$/.test(out))
    throw new UsageError('--bundle needs --out with the name of a JavaScript file, such as ship/app.mjs.');
  const { program, compilation, diagnostics } = new Workspace(config.path, workspaceOptionsOf(call)).analyse(config);
  if (!compilation || diagnostics.some(isError)) return { diagnostics, success: undefined };
  const source = program.getSourceFile(withSlashes(resolve(entry)));
  if (!source)
    throw new UsageError(
      `${entry} is not one of the project's files. Name the source file that starts the application, such as src/main.ts.`,
    );
  if (program.getSourceFile(withSlashes(resolve(out))))
    throw new UsageError(`${out} is one of the project's files. Name another for --out.`);

  terminal.step('Bundling');
  const { content, messages, findings } = await bundle(program, compilation, {
    entry: source.fileName,
    out: resolve(out),
    external: call.list('external').flatMap((names) => names.split(',')),
    hasSourceMap: call.flag('source-map'),
    color: hasColor(process.stderr),
  });
  if (!call.flag('json')) for (const message of messages) terminal.note(message.trimEnd());
  if (content) writeAll([[withSlashes(resolve(out)), content]]);
  return {
    diagnostics,
    bundlerDiagnostics: findings,
    success: content && `Bundled ${Math.round(content.length / 1000)} kB into ${out}, in ${terminal.elapsed}.`,
  };
}
