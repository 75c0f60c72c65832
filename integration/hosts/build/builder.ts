import { posix } from 'node:path';
import type { Config } from './config.js';
import { isError } from './diagnostics.js';
import { outputsOf } from './output/files.js';
import { OutputFolder } from './output/folder.js';
import { completePackages, dependencyLinksOf, replaceLinks } from './output/packages.js';
import { Transpiler } from './transpile/index.js';
import { diagnosticsOfBuild, Workspace, type Analysis, type WorkspaceOptions } from './workspace.js';

export interface Build extends Analysis {
  /** The files in the output folder. Unset if the build failed, which leaves the folder unchanged. */
  readonly outputs: ReadonlyMap<string, string> | undefined;
  readonly hasChanged: boolean;
  /** Writes the compilation's deferred modules. Until then, the folder has those of the build before. */
  readonly finish: () => void;
}

/** Builds one project into its output folder. It can be reused for rebuilds. */
export class Builder {
  readonly #workspace: Workspace;
  readonly #transpiler = new Transpiler();
  readonly #folders = new Map<string, OutputFolder>();
  #deferred: readonly (readonly [path: string, text: string])[] = [];

  constructor(
    configPath: string,
    private readonly options: WorkspaceOptions,
  ) {
    this.#workspace = new Workspace(configPath, options);
  }

  build(config?: Config): Build {
    const analysis = this.#workspace.analyse(config);
    const { program, compilation } = analysis;
    const { outDir, declarationDir } = program.getCompilerOptions();
    const diagnostics = diagnosticsOfBuild(analysis);
    if (!compilation || !outDir || diagnostics.some(isError))
      return { ...analysis, diagnostics, outputs: undefined, hasChanged: false, finish: () => undefined };

    this.options.onStep?.('Writing');
    const root = posix.normalize(outDir).replace(/\/$/, '');
    const outputs = outputsOf(program, compilation, this.#transpiler, root);
    completePackages(program, root, outputs);
    const folder = this.#folders.get(root) ?? new OutputFolder([root, ...(declarationDir ? [declarationDir] : [])]);
    this.#folders.set(root, folder);
    const write = (): boolean => folder.replace(new Map([...this.#deferred, ...outputs]));
    const hasNewFiles = write();
    const hasNewLinks = replaceLinks(root, dependencyLinksOf(program, root, outputs));
    const finish = (): void => {
      const modules = compilation.edits.size > 0 ? compilation.deferredModules() : [];
      this.#deferred = modules.map(({ path, text }) => [posix.join(root, path), text]);
      write();
    };
    return { ...analysis, outputs, hasChanged: hasNewFiles || hasNewLinks, finish };
  }
}
