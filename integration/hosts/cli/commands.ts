import type { Command, Option } from './command.js';
import { json, project } from './options.js';
import { REPORTS } from './reports/commands.js';

const noCheck: Option = { help: "Skip the type check. Prewire's own checks still run." };

export const COMMANDS: Readonly<Record<string, Command>> = {
  init: {
    summary: 'Make this folder a service, or add Prewire to the project in it.',
    options: { json },
    examples: [['prewire init', 'Then run npm install and npm run dev.']],
    load: () => import('./init/index.js'),
  },
  build: {
    summary: 'Check the project, and write JavaScript to its outDir.',
    options: {
      project,
      'no-check': noCheck,
      bundle: { value: 'entry', help: 'Write one file that runs with no node_modules, from this source file.' },
      out: { value: 'file', short: 'o', help: 'Where the bundle goes: a .mjs file, or .cjs for CommonJS.' },
      external: { value: 'package', help: 'Leave a package out of the bundle. It can be repeated.' },
      'source-map': { help: 'Put a source map into the bundle.' },
      json,
    },
    examples: [
      ['prewire build', 'Then run node dist/main.js.'],
      ['prewire build --bundle src/main.ts --out ship/app.mjs', 'One file to deploy.'],
    ],
    load: () => import('./build.js'),
  },
  check: {
    summary: 'Report errors, and write nothing.',
    options: { project, 'no-check': noCheck, json },
    examples: [['prewire check --json', 'For an editor or a CI annotation.']],
    load: () => import('./check.js'),
  },
  dev: {
    summary: 'Run the application, and rebuild and restart it on each change.',
    operands: '[entry] [-- arguments]',
    maxOperands: 1,
    options: { project, 'no-check': noCheck, inspect: { help: "Open Node's debugger port." } },
    examples: [
      ['prewire dev', 'Runs main.ts, or else the file that calls createApplication.'],
      ['prewire dev src/worker.ts -- --queue mail', 'Another entry, with arguments.'],
    ],
    load: () => import('./dev/index.js'),
  },
  ...REPORTS,
  lsp: {
    summary: 'Serve an editor: the language server, on standard input and output.',
    options: {
      stdio: { help: 'Changes nothing. Many editors pass it.' },
      clientProcessId: { value: 'id', help: 'End when that process has ended. Some editors pass it.' },
    },
    examples: [['prewire lsp', 'An editor runs this.']],
    load: () => import('./lsp.js'),
  },
};
