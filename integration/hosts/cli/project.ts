import { findConfig } from '../build/config.js';
import type { WorkspaceOptions } from '../build/workspace.js';
import type { Call } from './command.js';

export const configPathOf = (call: Call): string => findConfig(call.text('project'), process.cwd());

export const workspaceOptionsOf = (call: Call): WorkspaceOptions => ({
  checksTypes: !call.flag('no-check'),
  onStep: call.terminal.step,
});
