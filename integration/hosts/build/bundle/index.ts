import { build, type BuildFailure } from 'esbuild';
import type TS from 'typescript';
import type { Compilation } from '../../../../transformer/index.js';
import { configFileOf } from '../config.js';
import { withoutNeedlessNames } from './kept-names.js';
import { lateModules } from './late-modules.js';
import { projectModules } from './project-modules.js';
import { describe, type BundlerMessages } from './messages.js';
import { REQUIRE, SHIM, shim } from './shim.js';
import { SWAGGER_PACKAGE, swaggerUi } from './swagger-ui.js';

export interface BundleOptions {
  /** The source file to start from. */
  readonly entry: string;
  /** A name that ends in `.cjs` makes it CommonJS. */
  readonly out: string;
  /** Packages that stay out, and must be installed beside the bundle. */
  readonly external: readonly string[];
  readonly hasSourceMap: boolean;
  readonly color: boolean;
}

export interface Bundle extends BundlerMessages {
  /** Unset if it has failed. */
  readonly content: Uint8Array | undefined;
}

/** An application with all that it imports, as one file. */
export async function bundle(program: TS.Program, compilation: Compilation, options: BundleOptions): Promise<Bundle> {
  const { entry, out, external, hasSourceMap, color } = options;
  const format = out.endsWith('.cjs') ? 'cjs' : 'esm';
  const includesSwaggerUi =
    !external.includes(SWAGGER_PACKAGE) &&
    compilation.applications.some(({ entryPoints }) => entryPoints.some((one) => one.swaggerUi));
  try {
    const { outputFiles, warnings } = await build({
      entryPoints: [entry],
      outfile: out,
      absWorkingDir: process.cwd(),
      tsconfig: configFileOf(program),
      bundle: true,
      write: false,
      platform: 'node',
      target: 'node20.19',
      format,
      external: [...external],
      inject: [SHIM],
      banner: { js: format === 'esm' ? REQUIRE : '' },
      // Logs and errors show names. Where two modules share one, `keepNames` restores it after the renaming.
      keepNames: true,
      minifyWhitespace: true,
      minifySyntax: true,
      lineLimit: 400,
      sourcemap: hasSourceMap && 'inline',
      logLevel: 'silent',
      plugins: [
        shim(format),
        projectModules(program, compilation, hasSourceMap),
        lateModules,
        ...(includesSwaggerUi ? [swaggerUi(entry)] : []),
      ],
    });
    const content = outputFiles[0] && Buffer.from(withoutNeedlessNames(outputFiles[0].text, hasSourceMap));
    return { content, ...(await describe(warnings, 'warning', color)) };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    return { content: undefined, ...(await describe(errors, 'error', color)) };
  }
}
