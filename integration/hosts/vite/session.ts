import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { formatDiagnostics, isError } from '../build/diagnostics.js';
import { sourceOfSubpath } from '../build/subpath-imports.js';
import { emitterOf } from '../build/transpile/emitter.js';
import { Transpiler } from '../build/transpile/index.js';
import { sourceMapOf } from '../build/transpile/source-map.js';
import { ts } from '../build/typescript.js';
import { Workspace } from '../build/workspace.js';
import { idleComponentWarnings } from '../testing/idle-components.js';
import { importAssignments } from './import-assignments.js';
import { affectsApplications, isConfiguration, watchedPathsOf } from './inputs.js';
import { compileIsolated, type IsolatedCompilation } from '../../../transformer/index.js';
import { jsonRewritesOf } from './json-imports.js';
import { outdatedBetween, snapshotOf, toError, type Outdated, type Snapshot } from '../testing/snapshot.js';
import { withTests } from '../testing/test-config.js';
import { amendTest } from '../testing/test-files.js';

const NOTHING: Outdated = { generated: [], sources: [] };

/** What a session needs of Vite. */
interface Host {
  readonly root: string;
  warn(text: string): void;
  watch(paths: readonly string[]): void;
}

/** The project of one Vite server, analysed on first use and again after each change. */
export class Session {
  readonly #workspace: Workspace;
  readonly #transpiler = new Transpiler([importAssignments]);
  /** The transpiled code of each loaded file whose output depends on files that it does not import at run time. */
  readonly #dependent = new Map<string, string>();
  /** The files that Vite has asked for, and that are neither listed nor tests. */
  readonly #extra = new Set<string>();
  /** The files that tsconfig.json names. */
  #listed: readonly string[] = [];
  /** The `rootDir` of tsconfig.json, before it is widened to include the tests. */
  #rootDir: string | undefined;
  #testErrors: IsolatedCompilation['testErrors'] = new Map();
  #snapshot: Snapshot | undefined;
  #lastWarnings = '';

  constructor(
    readonly configPath: string,
    private readonly host: Host,
  ) {
    this.#workspace = new Workspace(configPath, {
      checksTypes: false,
      isWatched: true,
      amend: amendTest,
      adapt: (config) => {
        this.#listed = config.fileNames;
        this.#rootDir = config.options.rootDir;
        return withTests(config, host.root, this.#extra);
      },
      compile: (program, options) => {
        const { compilation, testErrors } = compileIsolated(program, options, this.#listed);
        this.#testErrors = testErrors;
        return compilation;
      },
    });
  }

  get snapshot(): Snapshot {
    return (this.#snapshot ??= this.#analyse());
  }

  /** Adds a file that Vite runs but the project does not include, such as a set-up file. */
  include(name: string): Outdated {
    if (this.snapshot.program.getSourceFile(name)) return NOTHING;
    this.#extra.add(name);
    return this.#refresh();
  }

  /** Handles a change on disk, unless the last analysis has seen it. So a checkout of many files causes only one analysis. */
  notice(name: string, isNew: boolean): Outdated {
    if (!this.#snapshot) return NOTHING;
    const { program, config } = this.#snapshot;
    const known = program.getSourceFile(name);
    if (known) {
      const text = ts.sys.readFile(name);
      return (text && amendTest(name, text)) === known.text ? NOTHING : this.#refresh();
    }
    const matters = isNew || isConfiguration(this.#snapshot, name);
    return matters && !name.startsWith(`${config.options.outDir}/`) ? this.#refresh() : NOTHING;
  }

  /** Whether a file starts an application that the `changed` files may affect, imported or not. */
  startsFrom(name: string, changed: readonly string[]): boolean {
    const starts = Boolean(this.snapshot.compilation?.edits.get(name)?.redirects.length);
    return starts && affectsApplications(this.snapshot, this.#listed, changed);
  }

  /** The source behind a `#name` of package.json, unless Vite has `resolved` that to a file outside the output folder. */
  resolveSubpath(specifier: string, importer: string, resolved: string | undefined): string | undefined {
    const { program, config } = this.snapshot;
    if (resolved !== undefined && !resolved.startsWith(`${config.options.outDir}/`)) return undefined;
    return sourceOfSubpath(program, this.#rootDir ?? posix.dirname(this.configPath), specifier, importer, 'import');
  }

  /** The file or package that the `paths` or the `baseUrl` of tsconfig.json lead to. */
  resolvePaths(specifier: string, importer: string): string | undefined {
    const { program, config, imports } = this.snapshot;
    const { paths, baseUrl } = config.options;
    const file = program.getSourceFile(importer);
    if ((!paths && baseUrl === undefined) || !file || specifier.startsWith('node:')) return undefined;
    const target = imports.resolve(specifier, file);
    const { resolvedModule: found } = ts.resolveModuleName(specifier, importer, config.options, ts.sys);
    const isSource = found && !found.isExternalLibraryImport && !found.extension.startsWith('.d.');
    // A linked package, or a referenced project, is run from the sources that its alias names.
    if (isSource && (target || !isBuiltin(specifier))) return found.resolvedFileName;
    if (!target || 'source' in target) return target?.source.fileName;
    return 'file' in target ? target.file : target.specifier;
  }

  /**
   * Transpiles a file, unless Vite can do that by itself.
   * @throws Error if it starts an application that cannot be wired.
   */
  transform(name: string): { code: string; map: string } | undefined {
    const { program, compilation, failures } = this.snapshot;
    const errors = failures.get(name);
    if (errors) throw toError(errors);
    const file = program.getSourceFile(name);
    const edit = compilation?.edits.get(name);
    const emitter = file && emitterOf(program, file, edit);
    this.#dependent.delete(name);
    const rewrites = file ? jsonRewritesOf(file) : [];
    if (!file || (!edit && emitter === 'swc' && rewrites.length === 0)) return undefined;
    const transpiled = this.#transpiler.transpile(program, file, edit, rewrites);
    if (emitter === 'program') this.#dependent.set(name, transpiled.code);
    return { code: transpiled.code, map: sourceMapOf(transpiled, name, file.text) };
  }

  #refresh(): Outdated {
    const before = this.snapshot;
    this.#snapshot = this.#analyse();
    const { generated, sources } = outdatedBetween(before, this.#snapshot);
    const { program, compilation } = this.#snapshot;
    const stale = [...this.#dependent].flatMap(([name, code]) => {
      const file = program.getSourceFile(name);
      const edit = compilation?.edits.get(name);
      if (file && this.#transpiler.transpile(program, file, edit, jsonRewritesOf(file)).code === code) return [];
      this.#dependent.delete(name);
      return name;
    });
    return { generated, sources: [...new Set([...sources, ...stale])] };
  }

  #analyse(): Snapshot {
    this.#testErrors = new Map();
    const analysis = this.#workspace.analyse();
    const found = analysis.diagnostics.filter((diagnostic) => !isError(diagnostic));
    const warnings = [formatDiagnostics(found, false), ...idleComponentWarnings(analysis)].join('\n').trim();
    if (warnings && warnings !== this.#lastWarnings) this.host.warn(warnings);
    this.#lastWarnings = warnings;
    this.host.watch(watchedPathsOf(analysis));
    return snapshotOf(analysis, this.#testErrors);
  }
}
