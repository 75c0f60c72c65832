import { isDeepStrictEqual } from 'node:util';
import type TS from 'typescript';
import { compile, missingOutDir, Readings, type Compilation, type CompileOptions } from '../../../transformer/index.js';
import { toCompilerDiagnostic } from '../compiler/diagnostics.js';
import { prepareForEmit, readConfig, type Config } from './config.js';
import { createHost, type Amend, type Overlay } from './host.js';
import { addLibrarySources } from './library-sources.js';
import { reuseParsedFiles, type ParsedFiles } from './parsed-files.js';
import { ts } from './typescript.js';

/** A project as it is at one moment. */
export interface Analysis {
  readonly config: Config;
  readonly program: TS.Program;
  /** Unset if errors in the configuration or the syntax prevent a compilation. */
  readonly compilation: Compilation | undefined;
  /** Prewire's, and the compiler's. */
  readonly diagnostics: readonly TS.Diagnostic[];
}

export interface WorkspaceOptions {
  readonly checksTypes: boolean;
  /** The project will be analysed repeatedly, so parsed files, readings and type check results are kept. */
  readonly isWatched?: boolean;
  /** Changes the configuration before it is used. */
  readonly adapt?: (config: Config) => Config;
  readonly amend?: Amend;
  readonly overlay?: Overlay;
  readonly emits?: CompileOptions['emits'];
  /** Takes the place of the transformer's `compile`. */
  readonly compile?: typeof compile;
  readonly onStep?: (step: string) => void;
}

/** An analysis's diagnostics, plus an error if there is no `outDir`. For hosts that write files. */
export function diagnosticsOfBuild({ program, compilation, diagnostics }: Analysis): readonly TS.Diagnostic[] {
  if (!compilation || program.getCompilerOptions().outDir) return diagnostics;
  return [...diagnostics, toCompilerDiagnostic(ts, program, missingOutDir())];
}

/** One project. Each analysis parses only the files that have changed since the last, and reads only what they affect. */
export class Workspace {
  readonly #readings = new Readings();
  #files: ParsedFiles | undefined;
  #program: TS.Program | undefined;
  #builder: TS.SemanticDiagnosticsBuilderProgram | undefined;
  /** Whether the last type check has found nothing. */
  #wasClean = false;

  constructor(
    private readonly configPath: string,
    private readonly options: WorkspaceOptions,
  ) {}

  /** A caller that has just read the configuration passes it on, which saves listing the project's files again. */
  analyse(read: Config = readConfig(this.configPath)): Analysis {
    const { adapt, amend, overlay, onStep, checksTypes, emits } = this.options;
    const config = adapt?.(read) ?? read;
    onStep?.(`Reading ${config.fileNames.length} files`);
    prepareForEmit(config.options);
    const host = createHost(config.options, amend, overlay);
    const program = this.#createProgram(config, host);
    // Adapted options are not the user's, so their errors are not reported.
    const ofOptions = adapt ? [] : program.getOptionsDiagnostics();
    const fatal = [...config.errors, ...ofOptions, ...program.getSyntacticDiagnostics()];
    if (fatal.length > 0) return { config, program, compilation: undefined, diagnostics: fatal };

    if (checksTypes) onStep?.('Checking types');
    const ofTypes = checksTypes ? this.#check(program, host) : [];
    onStep?.('Wiring');
    const readings = this.options.isWatched ? this.#readings : undefined;
    const compilation = (this.options.compile ?? compile)(program, { ts, entry: config.entry ?? {}, readings, emits });
    const ours = compilation.diagnostics.map((diagnostic) => toCompilerDiagnostic(ts, program, diagnostic));
    return { config, program, compilation, diagnostics: ts.sortAndDeduplicateDiagnostics([...ofTypes, ...ours]) };
  }

  #createProgram(config: Config, host: TS.CompilerHost): TS.Program {
    const { fileNames, options, projectReferences = [] } = config;
    const last = this.#program;
    const hasSameOptions = isDeepStrictEqual({ ...options }, { ...last?.getCompilerOptions() });
    if (this.options.isWatched)
      this.#files = reuseParsedFiles(host, hasSameOptions ? this.#files : undefined, this.options.overlay);
    const rootNames = [...fileNames, ...addLibrarySources(host, config)];
    // An old program keeps its resolved imports, which is valid only if the root files are the same and all imports
    // resolved.
    const keepsImports = hasSameOptions && this.#wasClean && isDeepStrictEqual(last?.getRootFileNames(), rootNames);
    const oldProgram = keepsImports ? last : undefined;
    this.#program = ts.createProgram({ rootNames, options, projectReferences, host, oldProgram });
    return this.#program;
  }

  #check(program: TS.Program, host: TS.CompilerHost): TS.Diagnostic[] {
    if (this.options.isWatched)
      this.#builder = ts.createSemanticDiagnosticsBuilderProgram(program, host, this.#builder);
    const { declaration, composite } = program.getCompilerOptions();
    const found = [...program.getGlobalDiagnostics(), ...(this.#builder ?? program).getSemanticDiagnostics()];
    this.#wasClean = found.length === 0;
    return found.length === 0 && (declaration ?? composite) ? [...program.getDeclarationDiagnostics()] : found;
  }
}
