import { posix } from 'node:path';
import { compileIsolated, type Diagnostic } from '../../../transformer/index.js';
import { configFilesOf, readConfig, type Config } from '../build/config.js';
import type { Overlay } from '../build/host.js';
import { ts } from '../build/typescript.js';
import { Workspace, type Analysis, type WorkspaceOptions } from '../build/workspace.js';
import { withTests } from '../testing/test-config.js';
import { amendTest } from '../testing/test-files.js';

/**
 * Analyses one tsconfig.json as the tool that will run its files does. That is a build, unless it only lists the tests of
 * another project. Those are compiled as under Vitest: with all of that project's files, and each test by itself.
 */
export class Analyser {
  readonly #options: WorkspaceOptions;
  #build: Workspace | undefined;
  #tests: Workspace | undefined;
  /** The files of the project under test, and those that this one lists. */
  #files: { tested: readonly string[]; own: readonly string[] } = { tested: [], own: [] };

  constructor(
    private readonly configPath: string,
    overlay: Overlay,
  ) {
    this.#options = { isWatched: true, checksTypes: false, emits: 'nothing', overlay };
  }

  analyse(): Analysis {
    const config = readConfig(this.configPath);
    const tested = projectTestedBy(config);
    if (!tested) return (this.#build ??= new Workspace(this.configPath, this.#options)).analyse(config);
    this.#files = { tested: tested.fileNames, own: config.fileNames };
    return (this.#tests ??= this.#workspaceOfTests()).analyse(tested);
  }

  #workspaceOfTests(): Workspace {
    return new Workspace(this.configPath, {
      ...this.#options,
      amend: amendTest,
      adapt: (config) => withTests(config, posix.dirname(config.path), new Set(this.#files.own)),
      compile: (program, options) => {
        const { compilation, testErrors } = compileIsolated(program, options, this.#files.tested);
        const tested = new Set(this.#files.tested);
        // The project under test has its own warnings, and its own errors of configuration.
        const isOfTests = ({ location, severity }: Diagnostic): boolean =>
          location !== undefined && (severity === 'error' || !tested.has(location.file));
        const diagnostics = [...compilation.diagnostics.filter(isOfTests), ...[...testErrors.values()].flat()];
        return { ...compilation, diagnostics };
      },
    });
  }
}

/** The project above, if `config` extends that and has no output folder of its own, as the one that `init` writes for tests. */
function projectTestedBy(config: Config): Config | undefined {
  const above = ts.findConfigFile(posix.join(config.path, '../..'), (path) => ts.sys.fileExists(path));
  if (!above || above === config.path || !configFilesOf(config).includes(above)) return undefined;
  const project = readConfig(above);
  const { outDir } = project.options;
  return outDir !== undefined && outDir === config.options.outDir && project.fileNames.length > 0 ? project : undefined;
}
