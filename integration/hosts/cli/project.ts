import { findConfig } from '../build/config.js';
import type { WorkspaceOptions } from '../build/workspace.js';
import type { CommandLine } from './command.js';

export const configPathOf = (call: CommandLine): string => findConfig(call.text('project'), process.cwd());

export const workspaceOptionsOf = (call: CommandLine): WorkspaceOptions => ({
  checksTypes: !call.flag('no-check'),
  onStep: call.terminal.step,
});
