import { basename } from 'node:path';
import { UsageError } from '../../build/usage-error.js';
import { withValue } from './json-text.js';
import { isInstalled, originFor } from './origin.js';
import type { InitPlan } from './plan.js';
import type { ProjectCommands } from './tsconfig.js';
import { chosenVersion } from './versions.js';

const FILE = 'package.json';
const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'] as const;

/** The placeholder test script that `npm init` writes. */
const NO_TEST = 'echo "Error: no test specified" && exit 1';

type DependencySection = (typeof SECTIONS)[number];

type PackageJson = { readonly type?: string; readonly scarfSettings?: unknown } & Partial<
  Record<DependencySection | 'scripts', Readonly<Record<string, string>>>
>;

export function readPackageJson(plan: InitPlan): PackageJson {
  try {
    const manifest: unknown = JSON.parse(plan.read(FILE).replace(/^\uFEFF/, ''));
    if (typeof manifest === 'object' && manifest !== null && !Array.isArray(manifest)) return manifest;
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  throw new UsageError(`${FILE} is not a JSON object. Fix it first. Nothing has been changed.`);
}

export function dependsOn(plan: InitPlan, name: string): boolean {
  const manifest = readPackageJson(plan);
  return SECTIONS.some((section) => manifest[section]?.[name] !== undefined);
}

/** In a folder without code, npm's defaults are not a choice of the user's, so they are replaced. */
export function planPackageJson(plan: InitPlan, isNew: boolean): void {
  const name = basename(plan.folder)
    .toLowerCase()
    .replace(/[^a-z\d.-]+/g, '-')
    .replace(/^[.-]+|-+$/g, '');
  if (!plan.has(FILE)) plan.create(FILE, `${JSON.stringify({ name: name || 'service', private: true }, null, 2)}\n`);
  const { type, scripts } = readPackageJson(plan);
  if (!isNew) return;
  if (type !== 'module') plan.change(FILE, 'set type to module', (text) => withValue(text, ['type'], 'module'));
  if (scripts?.['test'] === NO_TEST)
    plan.change(FILE, "replaced npm's placeholder test", (text) => withValue(text, ['scripts', 'test'], 'vitest run'));
}

export function planScripts(plan: InitPlan, { options, main }: ProjectCommands): void {
  const { scripts } = readPackageJson(plan);
  const start = main && `node --enable-source-maps ${/^[\w./-]+$/.test(main) ? main : JSON.stringify(main)}`;
  const wanted = { dev: `prewire dev${options}`, build: `prewire build${options}`, start, test: 'vitest run' };
  for (const [name, command] of Object.entries(wanted)) {
    const present = scripts?.[name];
    if (!command || present === command) continue;
    if (present !== undefined) plan.leave(FILE, `the script ${name}; Prewire's would be '${command}'`);
    else plan.change(FILE, `added the script ${name}`, (text) => withValue(text, ['scripts', name], command));
  }
  if (!start && scripts?.['start'] === undefined) plan.leave(FILE, 'no script start, as there is no main.ts to start');
}

/**
 * The `@types/node` range for the running Node, raised to the lowest that Vitest accepts as a peer, or npm would refuse
 * to install.
 */
function nodeTypesFor(plan: InitPlan): string {
  const leastForVitest = (chosenVersion(plan.folder, 'vitest')?.major ?? 0) >= 5 ? 22 : 20;
  const major = Math.max(parseInt(process.versions.node), leastForVitest);
  return major >= 24 ? '^24.0.0' : major >= 22 ? '^22.12.0' : '^20.19.0';
}

/** For the page that a new service serves. Its dependency @scarf/scarf reports each installation unless it is told not to. */
export function planSwaggerUi(plan: InitPlan): void {
  if (!dependsOn(plan, 'swagger-ui-dist'))
    plan.change(FILE, 'added swagger-ui-dist ^5.36.0', (text) =>
      withValue(text, ['dependencies', 'swagger-ui-dist'], '^5.36.0'),
    );
  if (readPackageJson(plan).scarfSettings === undefined)
    plan.change(FILE, "turned off swagger-ui-dist's analytics, in scarfSettings", (text) =>
      withValue(text, ['scarfSettings', 'enabled'], false),
    );
}

/** Every version that is added here runs on Node 20. */
export function planDependencies(plan: InitPlan, usesVitest: boolean): void {
  const add = (section: DependencySection, name: string, range: string): void => {
    if (!dependsOn(plan, name))
      plan.change(FILE, `added ${name} ${range}`, (text) => withValue(text, [section, name], range));
  };
  add('dependencies', 'fastify', '^5.6.0');
  if (!dependsOn(plan, 'prewire')) {
    const origin = isInstalled(plan.folder) ? undefined : originFor(plan.folder);
    if (origin) add('dependencies', 'prewire', origin);
    else plan.leave(FILE, "it does not list prewire; 'npm install' with its tarball or git URL adds it");
  }
  add('devDependencies', '@types/node', nodeTypesFor(plan));
  // If an enclosing workspace has chosen a TypeScript, its tsconfig.json is written for that version.
  if (!chosenVersion(plan.folder, 'typescript')) add('devDependencies', 'typescript', '^6.0.3');
  if (usesVitest) add('devDependencies', 'vitest', '^4.1.0');
}
