import { withReferences } from '../build/config.js';
import { isError } from '../build/diagnostics.js';
import { diagnosticsOfBuild, Workspace } from '../build/workspace.js';
import type { CommandLine, ExitCode } from './command.js';
import { printResult } from './result.js';
import { configPathOf, workspaceOptionsOf } from './project.js';

export function run(call: CommandLine): ExitCode {
  const diagnostics = withReferences(configPathOf(call)).flatMap((config) =>
    diagnosticsOfBuild(new Workspace(config.path, workspaceOptionsOf(call)).analyse(config)),
  );
  const success = diagnostics.some(isError) ? undefined : `No errors, in ${call.terminal.elapsed}.`;
  return printResult(call, { diagnostics, success });
}
