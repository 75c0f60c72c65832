import type TS from 'typescript';
import { crashOf, loadSourceReport, type SourceReport } from '../../../transformer/index.js';
import type { Overlay } from '../build/host.js';
import { ts } from '../build/typescript.js';
import type { Analysis } from '../build/workspace.js';
import { Analyser } from './analyser.js';
import type { EditorDiagnostic } from './answers.js';
import { obstacleOf, pluginEntryIn, toEditorDiagnostic } from './diagnostics.js';
import { fileKey } from './file-key.js';
import { Places } from './places.js';
import { TextChange } from './text-change.js';

/** What is known of a project at one moment. */
export interface ProjectState {
  readonly diagnostics: readonly EditorDiagnostic[];
  /** Unset if it could not be compiled. */
  readonly compiled?: { readonly program: TS.Program; readonly places: Places; readonly report: SourceReport };
}

/**
 * One tsconfig.json, compiled when it is asked about. A file with a syntax error is compiled as it last was without one,
 * so that half-typed code neither hides the other files' mistakes nor causes new ones.
 */
export class EditorProject {
  #analyser: Analyser | undefined;
  #state: ProjectState | undefined;
  #lastCompiled: TS.Program | undefined;
  /** The files for which an earlier text stands in, by `fileKey`. */
  readonly #standIns = new Map<string, TextChange>();

  constructor(
    private readonly configPath: string,
    private readonly unsaved: Overlay,
  ) {}

  get state(): ProjectState {
    return (this.#state ??= this.#check());
  }

  /** Without `file`, anything on disk may have changed. */
  invalidate(file?: string): void {
    const program = this.#state?.compiled?.program;
    if (file === undefined || !program || program.getSourceFile(file)) this.#state = undefined;
  }

  #check(): ProjectState {
    try {
      return this.#compile();
    } catch (error) {
      // What was kept from earlier builds may be half updated.
      this.#analyser = undefined;
      const { code, number, severity, message } = crashOf(error);
      const place = pluginEntryIn(this.configPath);
      return { diagnostics: [{ place, code, number, severity, message, related: [], fixes: [] }] };
    }
  }

  #compile(): ProjectState {
    const { configPath } = this;
    const overlay: Overlay = (name) => this.#standIns.get(fileKey(name))?.before ?? this.unsaved(name);
    this.#analyser ??= new Analyser(configPath, overlay);
    this.#standIns.clear();
    const asTyped = this.#analyser.analyse();
    if (!asTyped.compilation) this.#chooseStandIns(asTyped);
    const { config, program, compilation, diagnostics } = this.#standIns.size > 0 ? this.#analyser.analyse() : asTyped;

    if (!compilation) {
      // The first error of each file that still has one, where the editor has it.
      const firsts = new Set(diagnostics.map(({ file }) => asTyped.diagnostics.find((one) => isIn(one, file))));
      return { diagnostics: [...firsts].flatMap((first) => (first ? obstacleOf(first, configPath) : [])) };
    }
    this.#lastCompiled = program;
    const places = new Places(program, new Map(this.#standIns));
    return {
      diagnostics: compilation.diagnostics.flatMap((one) => toEditorDiagnostic(one, places, configPath) ?? []),
      compiled: { program, places, report: loadSourceReport(compilation, config.entry ?? {}) },
    };
  }

  #chooseStandIns({ program }: Analysis): void {
    for (const { fileName, text } of new Set(program.getSyntacticDiagnostics().map(({ file }) => file))) {
      const earlier = this.#lastCompiled?.getSourceFile(fileName)?.text ?? ts.sys.readFile(fileName) ?? text;
      if (earlier !== text) this.#standIns.set(fileKey(fileName), new TextChange(earlier, text));
    }
  }
}

const isIn = ({ file }: TS.Diagnostic, other: TS.SourceFile | undefined): boolean => file?.fileName === other?.fileName;
