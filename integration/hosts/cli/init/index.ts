import { ts } from '../../build/typescript.js';
import { EXIT, type CommandLine, type ExitCode } from '../command.js';
import {
  dependsOn,
  planDependencies,
  planPackageJson,
  planScripts,
  planSwaggerUi,
  readPackageJson,
} from './package-json.js';
import { InitPlan, type FileNote } from './plan.js';
import { STARTER, VITEST_CONFIG } from './starter.js';
import { planTsconfig } from './tsconfig.js';

const EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];

/** In the order in which Vitest looks for them. */
const VITEST_CONFIGS = ['vitest', 'vite'].flatMap((tool) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `${tool}.config.${extension}`),
);

export function run(call: CommandLine): ExitCode {
  const plan = new InitPlan(process.cwd());
  const sources = ts.sys.readDirectory(plan.folder, EXTENSIONS, ['**/node_modules'], ['**/*']);
  const isNew = sources.length === 0 && !plan.has('tsconfig.json');

  planPackageJson(plan, isNew);
  if (isNew) for (const [file, text] of Object.entries(STARTER)) plan.create(file, text);
  const commands = isNew ? { options: '', main: 'dist/main.js' } : planTsconfig(plan, sources);
  planScripts(plan, commands);
  const { scripts = {} } = readPackageJson(plan);
  const usesVitest = isNew || dependsOn(plan, 'vitest') || /\bvitest\b/.test(scripts['test'] ?? '');
  if (usesVitest) planVitest(plan);
  planDependencies(plan, usesVitest);
  if (isNew) planSwaggerUi(plan);
  plan.apply();

  const { created, changed, left } = plan;
  const dev = `prewire dev${commands.options}`;
  const next = ['npm install', ...(isNew ? ['npm test'] : []), scripts['dev'] === dev ? 'npm run dev' : `npx ${dev}`];
  if (call.flag('json')) call.terminal.json({ ok: true, created, changed, left, next });
  else call.terminal.report(describe(plan, next));
  return EXIT.ok;
}

function planVitest(plan: InitPlan): void {
  const config = VITEST_CONFIGS.find((file) => plan.has(file));
  // As JavaScript, it stays out of a tsconfig.json that includes the whole folder.
  if (!config) plan.create('vitest.config.mjs', VITEST_CONFIG);
  else if (!plan.read(config).includes('prewire/vite'))
    plan.leave(config, "add prewire(), from 'prewire/vite', to its plugins, or each decorator is a SyntaxError");
}

function describe({ created, changed, left }: InitPlan, next: readonly string[]): string {
  const lineOf = ({ file, detail }: FileNote): string => `${file}: ${detail}`;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [[`${title}:`, ...lines].join('\n  ')] : [];
  return [
    ...(created.length + changed.length === 0 ? ['There is nothing to add.'] : []),
    ...section('Created', created),
    ...section('Changed', changed.map(lineOf)),
    ...section('Left as it is', left.map(lineOf)),
    ...section('Next', next),
  ].join('\n\n');
}
