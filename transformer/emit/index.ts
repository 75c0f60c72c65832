import { posix } from 'node:path';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { withPlace } from '../diagnostics/diagnostic.js';
import { groupBy } from '../model/group-by.js';
import type { BuildOptions } from '../model/options.js';
import type { Plan, DeferredError } from '../model/plan.js';
import type { Project } from '../model/project.js';
import type { EntryPoint, ModuleFormat, Span } from '../model/source.js';
import { FOLDER, ModuleWriter, specifierOf } from './code/module.js';
import { Names } from './code/names.js';
import { EmitScope } from './code/scope.js';
import { block, quote } from './code/syntax.js';
import { BeanVariables } from './code/variables.js';
import { CONTAINER_NAMES, emitContainer } from './container/index.js';
import { emitOpenApi } from './openapi/index.js';
import { ROUTES_NAMES } from './web/names.js';
import { emitRoutes } from './web/routes.js';

export interface GeneratedModule {
  /** Within the output folder. */
  readonly path: string;
  readonly text: string;
}

/** A use of `createApplication`, to be replaced by the one that `specifier` exports. */
export interface Redirect extends Span {
  readonly specifier: string;
  readonly load: 'import' | 'require' | 'dynamic-import';
}

/** What a host changes in one source file as it emits it. */
export interface FileEdit {
  readonly erase: readonly Span[];
  readonly redirects: readonly Redirect[];
}

export interface Output {
  readonly modules: readonly GeneratedModule[];
  /** More modules, which the application does not load. Each call works them out. */
  readonly deferredModules: () => readonly GeneratedModule[];
  /** By the source file's name. */
  readonly edits: ReadonlyMap<string, FileEdit>;
}

/** `applications` has each plan, the main one first, with its deferred errors. */
export function emit(
  project: Project,
  applications: ReadonlyMap<Plan, readonly DeferredError[]>,
  options: BuildOptions,
): Output {
  const format = formatOf(project);
  const ours = [...CONTAINER_NAMES, ...ROUTES_NAMES];
  const plans = [...applications.keys()];
  const variables = new BeanVariables(project.components, plans, new Names(ours));
  const folders = foldersOf(plans);

  const deferred: Output['deferredModules'][] = [];
  const modules = [...applications].flatMap(([plan, deferredErrors]) => {
    const scopeOf = (kind: EmitScope['kind']): EmitScope =>
      new EmitScope(
        new ModuleWriter(`${folders.get(plan)}/${kind}.js`, format, [...ours, ...variables.all]),
        variables,
        plan,
        kind,
      );
    const [container, routes] = [scopeOf('container'), scopeOf('routes')];
    const openApi = emitOpenApi(plan, options, { routes, format });
    deferred.push(openApi.deferred);
    const { path } = routes.module;
    const routesText = emitRoutes(routes, options, openApi.plugins);
    const containerText = emitContainer(container, deferredErrors, project.preloads, { path, scope: routes });
    return [{ path: container.module.path, text: containerText }, { path, text: routesText }, ...openApi.modules];
  });
  const folderOf = new Map(
    plans.flatMap((plan) => plan.entryPoints.map((entryPoint) => [entryPoint, folders.get(plan)] as const)),
  );
  return {
    ...output(project, modules, (entryPoint) => `${folderOf.get(entryPoint)}/container.js`),
    deferredModules: () => deferred.flatMap((modulesOf) => modulesOf()),
  };
}

/** The main application uses the folder itself, and each other one a subfolder named after the file that starts it. */
function foldersOf(plans: readonly Plan[]): Map<Plan, string> {
  const taken = new Set<string>();
  return new Map(
    plans.map((plan, place) => {
      const base = posix
        .parse(plan.entryPoints[0]?.module.path ?? '')
        .name.toLowerCase()
        .replace(/[^a-z\d]+/g, '-');
      let name = base;
      for (let count = 2; taken.has(name); count++) name = `${base}-${count}`;
      if (place > 0) taken.add(name);
      return [plan, place === 0 ? FOLDER : `${FOLDER}/${name}`];
    }),
  );
}

/**
 * The output of a failed build. tsc emits despite errors, and that output must not start with the last good build's
 * wiring.
 */
export function emitFailedBuild(project: Project, errors: readonly Diagnostic[]): Output {
  const listed = errors.map(withPlace);
  const message = [
    '[prewire/build-failed] This application was built with errors. Fix them and build again.',
    ...listed,
  ].join('\n');
  const failingModule = (path: string, name: string, statement: string): GeneratedModule => ({
    path,
    text: new ModuleWriter(path, formatOf(project), []).render(block(`function ${name}()`, [statement]), name),
  });
  const container = failingModule(
    `${FOLDER}/container.js`,
    'createApplication',
    `return Promise.reject(new Error(${quote(message)}));`,
  );
  return output(
    project,
    [container, failingModule(`${FOLDER}/routes.js`, 'routes', "throw new Error('[prewire/build-failed]');")],
    () => container.path,
  );
}

/** An ES module can import both kinds, so CommonJS is only for projects that have nothing else. */
function formatOf({ components, entryPoints }: Project): ModuleFormat {
  const modules = [...components.map((bean) => bean.class.module), ...entryPoints.map(({ module }) => module)].filter(
    ({ isPackage }) => !isPackage,
  );
  return modules.length > 0 && modules.every(({ format }) => format === 'commonjs') ? 'commonjs' : 'esm';
}

function output(
  project: Project,
  modules: readonly GeneratedModule[],
  containerOf: (entryPoint: EntryPoint) => string,
): Output {
  const format = formatOf(project);
  const edits = new Map<string, FileEdit>(
    project.erasures.map(({ file, spans }) => [file, { erase: spans, redirects: [] }]),
  );
  for (const [file, entryPoints] of groupBy(project.entryPoints, ({ location }) => [location.file])) {
    const redirects = entryPoints.map((entryPoint): Redirect => {
      const { location, module, isPrerequisite } = entryPoint;
      const isStatic = module.format === 'esm' ? !isPrerequisite : format === 'commonjs';
      const load = !isStatic ? 'dynamic-import' : module.format === 'esm' ? 'import' : 'require';
      return {
        start: location.start,
        end: location.end,
        load,
        specifier: specifierOf(module.path, containerOf(entryPoint), false),
      };
    });
    edits.set(file, { erase: edits.get(file)?.erase ?? [], redirects });
  }
  const scope = {
    path: `${FOLDER}/package.json`,
    text: `{ "type": "${format === 'esm' ? 'module' : 'commonjs'}" }\n`,
  };
  const { publication } = project;
  const manifest = publication && {
    path: publication.path,
    text: `${JSON.stringify(publication.manifest, null, 2)}\n`,
  };
  return { modules: [...modules, scope, ...(manifest ? [manifest] : [])], deferredModules: () => [], edits };
}

/** The same output with nothing deferred. */
export const completed = ({ modules, deferredModules, edits }: Output): Output => ({
  modules: [...modules, ...deferredModules()],
  deferredModules: () => [],
  edits,
});

export const NO_OUTPUT: Output = { modules: [], deferredModules: () => [], edits: new Map() };
