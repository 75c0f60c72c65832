import { statSync } from 'node:fs';
import { posix } from 'node:path';
import { compileIsolated, isTypeScript, type FileEdit, type IsolatedCompilation } from '../../../transformer/index.js';
import { configFilesOf, readConfig, type Config } from '../build/config.js';
import { formatDiagnostics, isError } from '../build/diagnostics.js';
import { Transpiler } from '../build/transpile/index.js';
import { inlineMapComment, sourceMapOf } from '../build/transpile/source-map.js';
import { ts } from '../build/typescript.js';
import { Workspace } from '../build/workspace.js';
import { idleComponentWarnings } from '../testing/idle-components.js';
import { snapshotOf, toError, type Snapshot } from '../testing/snapshot.js';
import { withTests } from '../testing/test-config.js';
import { amendTest } from '../testing/test-files.js';
import { GeneratedFiles } from './generated-files.js';
import { hoistMocks } from './hoist-mocks.js';

interface Compiled {
  readonly code: string;
  readonly map: string;
}

/** One analysis, and what has been made of it. */
interface State extends Snapshot {
  readonly edits: ReadonlyMap<string, FileEdit>;
  readonly compiled: Map<string, Compiled>;
  /** It differs once a file has been added, changed or deleted. */
  readonly stamp: string;
}

/** One project in one of Jest's processes. */
export class Session {
  readonly #workspace: Workspace;
  /** swc exports through getters, which `jest.spyOn` cannot replace. */
  readonly #transpiler = new Transpiler([hoistMocks], () => 'program');
  readonly #generated: GeneratedFiles;
  /** The files that Jest has asked for, and that are neither listed nor tests by their names. */
  readonly #extra = new Set<string>();
  /** The files that tsconfig.json names. */
  #listed: readonly string[] = [];
  #testErrors: IsolatedCompilation['testErrors'] = new Map();
  #lastWarnings = '';
  #state: State;

  constructor(private readonly configPath: string) {
    this.#generated = new GeneratedFiles(posix.dirname(configPath));
    this.#workspace = new Workspace(configPath, {
      checksTypes: false,
      isWatched: true,
      amend: amendTest,
      adapt: (config) => {
        this.#listed = config.fileNames;
        return this.#asCommonJs(config);
      },
      compile: (program, options) => {
        const { compilation, testErrors } = compileIsolated(program, options, this.#listed);
        this.#testErrors = testErrors;
        return compilation;
      },
    });
    this.#state = this.#analyse();
  }

  /** Analyses the project again if it has changed on disk. */
  refresh(): void {
    const config = this.#asCommonJs(readConfig(this.configPath));
    if (stampOf({ ...this.#state, config }) !== this.#state.stamp) this.#state = this.#analyse();
  }

  /**
   * Unset for JavaScript that is not the project's.
   * @throws Error if the file has a syntax error, or starts an application that cannot be wired.
   */
  transform(name: string, text: string): Compiled | undefined {
    if (isTypeScript(name) && !this.#state.program.getSourceFile(name)) {
      this.#extra.add(name);
      this.#state = this.#analyse();
    }
    const { program, failures, edits, compiled } = this.#state;
    const file = program.getSourceFile(name);
    if (!file || compiled.has(name)) return compiled.get(name);
    // The analysis takes a test with a syntax error as empty.
    const errors = file.text === '' ? syntaxErrorsOf(name, text) : (failures.get(name) ?? []);
    if (errors.length > 0) throw toError(errors);
    const edit = edits.get(name);
    if (/\.m[jt]s$/.test(name) || edit?.redirects.some(({ load }) => load !== 'require'))
      throw new Error(
        `[prewire] Jest runs ${name} as CommonJS, so neither it nor a bean can be in an .mts or .mjs file.`,
      );
    const transpiled = this.#transpiler.transpile(program, file, edit);
    const map = sourceMapOf(transpiled, name, file.text);
    // Under `--coverage`, Jest maps stack traces only through a map that is in the code.
    compiled.set(name, { code: `${transpiled.code}\n${inlineMapComment(map)}`, map });
    return compiled.get(name);
  }

  #asCommonJs(config: Config): Config {
    const adapted = withTests(config, posix.dirname(this.configPath), this.#extra);
    adapted.options.module = ts.ModuleKind.CommonJS;
    return adapted;
  }

  #analyse(): State {
    this.#testErrors = new Map();
    const analysis = this.#workspace.analyse();
    const found = analysis.diagnostics.filter((diagnostic) => !isError(diagnostic));
    const warnings = [formatDiagnostics(found, false), ...idleComponentWarnings(analysis)].join('\n').trim();
    if (warnings && warnings !== this.#lastWarnings) console.warn('%s', warnings);
    this.#lastWarnings = warnings;
    const snapshot = snapshotOf(analysis, this.#testErrors);
    const { layout, compilation } = snapshot;
    const edits =
      layout && compilation ? this.#generated.write(layout, compilation.edits) : new Map<string, FileEdit>();
    for (const [name, errors] of snapshot.failures) this.#generated.fail(name, toError(errors).message);
    return { ...snapshot, edits, compiled: new Map(), stamp: stampOf(snapshot) };
  }
}

function stampOf({ config, program }: Pick<Snapshot, 'config' | 'program'>): string {
  const read = program.getSourceFiles().map(({ fileName }) => fileName);
  return [...configFilesOf(config), ...config.fileNames, ...read.filter((name) => !name.includes('/node_modules/'))]
    .map((name) => `${name} ${statSync(name, { throwIfNoEntry: false })?.mtimeMs}`)
    .join('\n');
}

const syntaxErrorsOf = (fileName: string, text: string): Snapshot['diagnostics'] =>
  ts.transpileModule(text, { fileName, reportDiagnostics: true }).diagnostics ?? [];
