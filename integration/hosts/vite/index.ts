import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin, ViteDevServer } from 'vite';
import { isTypeScript, sourcePackagesOf } from '../../../transformer/index.js';
import { withSlashes } from '../compiler/paths.js';
import { ts } from '../build/typescript.js';
import { SOURCE } from './inputs.js';
import { findProject } from '../testing/project.js';
import { Session } from './session.js';
import type { Outdated } from '../testing/snapshot.js';

/** What the {@link prewire} plugin takes. */
export interface PrewireViteOptions {
  /** The tsconfig.json with the plugin entry, or its folder. By default, the nearest to Vite's root. */
  readonly project?: string;
}

/** The part of Vitest that the plugin uses. `related` has the files that `vitest related` or `--changed` selects tests by. */
interface Vitest {
  readonly config: { readonly related?: string[] };
}

const GENERATED = '\0prewire:';
/** A file outside the project needs this plugin only if it starts an application or has a decorator. */
const NEEDS_ANALYSIS = /createApplication|^\s*@\w/m;

const DIST = withSlashes(fileURLToPath(new URL('../../../', import.meta.url)));
/** Node loads the runtime itself, so that tests and libraries share one copy even when the package is linked. */
const RUNTIME = new RegExp(`^${DIST.replace(/[^\w/]/g, '\\$&')}`);

const fileOf = (id: string): string => id.replace(/\?.*/, '');

/** Whether a module is the user's code, and is to be run rather than read as text. */
const isOwnSource = (id: string): boolean =>
  SOURCE.test(fileOf(id)) &&
  !id.startsWith('\0') &&
  !/[?&](raw|url)\b/.test(id) &&
  !RUNTIME.test(id) &&
  // TypeScript in node_modules belongs to a source package.
  (!id.includes('/node_modules/') || isTypeScript(fileOf(id)));

/** Lets Vitest or Vite run a Prewire project from its sources: `plugins: [prewire()]`. */
export function prewire({ project }: PrewireViteOptions = {}): Plugin {
  let session: Session;
  let server: ViteDevServer | undefined;
  let vitest: Vitest | undefined;
  const watched = new Set<string>();

  function invalidate({ generated, sources }: Outdated): void {
    for (const { moduleGraph } of Object.values(server?.environments ?? {})) {
      const modules = [...generated.map((path) => GENERATED + path), ...sources].flatMap(
        (id) => moduleGraph.getModuleById(id) ?? [],
      );
      for (const module of modules) moduleGraph.invalidateModule(module);
    }
  }

  /** A bean that is added or deleted is in no test's imports, so the files that start its application count as changed. */
  function follow(name: string, isNew: boolean): void {
    const outdated = session.notice(name, isNew);
    invalidate(outdated);
    for (const source of outdated.sources) if (source !== name) server?.watcher.emit('change', source);
  }

  /** Vite watches only its root and the modules that it runs, which may not include a manifest or a file of types. */
  function watch(paths: readonly string[]): void {
    for (const path of paths) {
      if (!server || watched.has(path) || `${path}/`.startsWith(`${server.config.root}/`)) continue;
      watched.add(path);
      server.watcher.add(path);
    }
  }

  /**
   * Vitest selects tests by the files on disk that they import, and so stops at the generated container. It transforms
   * those files before it reads `related`, so a file that starts an application can still be added to that list.
   */
  function relate(name: string): void {
    const related = vitest?.config.related;
    if (related && !related.includes(name) && session.startsFrom(name, related)) related.push(name);
  }

  const plugin: Plugin & { configureVitest(context: { vitest: Vitest }): void } = {
    name: 'prewire',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [RUNTIME] } } } }) as object,
    configResolved({ root, logger }) {
      const configPath = findProject(project, root, (one) => `prewire({ project: '${one}' })`);
      session = new Session(configPath, { root, watch, warn: (text) => logger.warn(text) });
    },
    configureServer(started) {
      server = started;
    },
    configureVitest(context) {
      vitest = context.vitest;
    },

    async resolveId(specifier, importer = '') {
      if (specifier.startsWith(GENERATED)) return specifier;
      const isGenerated = importer.startsWith(GENERATED);
      if (!isGenerated && !isOwnSource(importer)) return undefined;
      if (!specifier.startsWith('.')) {
        // The project's packages may not be those of Vite's root.
        if (isGenerated) return this.resolve(specifier, session.configPath);
        // pnpm may give a source package a copy of Prewire of its own.
        if (/^prewire(\/|$)/.test(specifier) && sourcePackagesOf(ts, session.snapshot.program).has(fileOf(importer)))
          return this.resolve(specifier, session.configPath);
        if (specifier.startsWith('#')) {
          // Vite knows the conditions, but throws where they lead to an output that is not built.
          const resolved = await this.resolve(specifier, importer).catch(() => undefined);
          const source = session.resolveSubpath(specifier, fileOf(importer), resolved?.id);
          if (source !== undefined) return source;
        }
        const aliased = session.resolvePaths(specifier, fileOf(importer));
        return aliased === undefined || isAbsolute(aliased) ? aliased : this.resolve(aliased, importer);
      }
      const { layout } = session.snapshot;
      const from = isGenerated ? importer.slice(GENERATED.length) : layout?.pathOf(fileOf(importer));
      const target = from === undefined ? undefined : layout?.resolve(from, specifier);
      if (target && 'generated' in target) return GENERATED + target.generated;
      return isGenerated ? target?.source : undefined;
    },

    load(id) {
      return id.startsWith(GENERATED) ? session.snapshot.layout?.generated.get(id.slice(GENERATED.length)) : undefined;
    },

    transform(code, id) {
      if (!isOwnSource(id)) return undefined;
      // The watcher drops the second of two quick writes, so the file is checked again before it runs.
      follow(fileOf(id), false);
      if (NEEDS_ANALYSIS.test(code)) invalidate(session.include(fileOf(id)));
      relate(fileOf(id));
      return session.transform(fileOf(id));
    },

    watchChange(id, { event }) {
      if (SOURCE.test(id) || id.endsWith('.json')) follow(id, event === 'create');
    },
  };
  return plugin;
}

export default prewire;
