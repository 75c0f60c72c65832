import { withReferences } from '../build/config.js';
import { isError } from '../build/diagnostics.js';
import { diagnosticsOfBuild, Workspace } from '../build/workspace.js';
import type { Call, ExitCode } from './command.js';
import { conclude } from './outcome.js';
import { configPathOf, workspaceOptionsOf } from './project.js';

export function run(call: Call): ExitCode {
  const diagnostics = withReferences(configPathOf(call)).flatMap((config) =>
    diagnosticsOfBuild(new Workspace(config.path, workspaceOptionsOf(call)).analyse(config)),
  );
  const success = diagnostics.some(isError) ? undefined : `No errors, in ${call.terminal.elapsed}.`;
  return conclude(call, { diagnostics, success });
}
