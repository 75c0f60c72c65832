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
}

/** Builds one project into its output folder. It can be reused for rebuilds. */
export class Builder {
  readonly #workspace: Workspace;
  readonly #transpiler = new Transpiler();
  readonly #folders = new Map<string, OutputFolder>();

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
      return { ...analysis, diagnostics, outputs: undefined, hasChanged: false };

    this.options.onStep?.('Writing');
    const root = posix.normalize(outDir).replace(/\/$/, '');
    const outputs = outputsOf(program, compilation, this.#transpiler, root);
    completePackages(program, root, outputs);
    const folder = this.#folders.get(root) ?? new OutputFolder([root, ...(declarationDir ? [declarationDir] : [])]);
    this.#folders.set(root, folder);
    const hasNewFiles = folder.replace(outputs);
    const hasNewLinks = replaceLinks(root, dependencyLinksOf(program, root, outputs));
    return { ...analysis, outputs, hasChanged: hasNewFiles || hasNewLinks };
  }
}
