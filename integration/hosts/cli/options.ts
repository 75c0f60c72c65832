import type { Option } from './command.js';

export const project: Option = {
  value: 'path',
  short: 'p',
  help: 'The tsconfig.json, or its folder. By default, the nearest.',
};
export const json: Option = { help: 'Print JSON.' };
