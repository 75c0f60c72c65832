// Builds small projects with the real compiler and the real plugin, in this process, and runs what comes out.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { afterAll } from 'vitest';

/** Node's own loader, so that the tests run the built package and not Vite's rewrite of it. */
export const load = createRequire(import.meta.url);
const ts = load('typescript');
const plugin = load('prewire/transformer').default;

const ROOT = join(import.meta.dirname, '../..');
mkdirSync(join(ROOT, '.work'), { recursive: true });
const work = mkdtempSync(join(ROOT, '.work/build-'));
mkdirSync(join(work, 'node_modules'));
symlinkSync(ROOT, join(work, 'node_modules/prewire'), 'junction');
writeFileSync(join(work, 'package.json'), '{ "type": "module" }');

const started = [];
afterAll(async () => {
  await Promise.all(started.map((app) => app.close()));
  rmSync(work, { recursive: true, force: true });
});

const DEFAULTS = {
  strict: true,
  target: 'es2022',
  lib: ['es2023', 'esnext.disposable'],
  module: 'nodenext',
  types: ['node'],
  skipLibCheck: true,
  rootDir: 'src',
  outDir: 'dist',
};

/** Every export of the package, for sources that do not import it themselves. */
const index = ts.createSourceFile('index.d.ts', ts.sys.readFile(join(ROOT, 'dist/runtime/index.d.ts')), 99);
const EXPORTS = index.statements.flatMap(
  ({ exportClause }) => exportClause?.elements.map(({ name }) => name.text) ?? [],
);

function withImports(text) {
  if (text.includes("from 'prewire'")) return text;
  const declared = [...text.matchAll(/\bexport (?:abstract )?(?:class|interface) (\w+)/g)].map(([, name]) => name);
  const used = EXPORTS.filter(
    (name) => !declared.includes(name) && new RegExp(`(?<!(class|type|interface) )\\b${name}\\b`).test(text),
  );
  return used.length > 0 ? `import { ${used.join(', ')} } from 'prewire'; ${text}` : text;
}

/** Parsed once for all the test files that a worker runs. */
const declarations = (globalThis[Symbol.for('prewire.test.declarations')] ??= new Map());
const resolutions = ts.createModuleResolutionCache(work, (name) => name);
let previous;
let count = 0;

/**
 * `sources` is one file's text, or texts by their paths under src/. `entry` is the plugin entry's options.
 * Unless there is a main.ts, one is added that exports `start`.
 */
export function build(sources, { entry = {}, compilerOptions = {} } = {}) {
  const folder = join(work, String(count++));
  const files = {
    'main.ts': 'export const start = (options?: ApplicationOptions) => createApplication(options);',
    ...(typeof sources === 'string' ? { 'app.ts': sources } : sources),
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, 'src', path)), { recursive: true });
    writeFileSync(join(folder, 'src', path), /\.[cm]?ts$/.test(path) ? withImports(text) : text);
  }

  const config = { compilerOptions: { ...DEFAULTS, ...compilerOptions }, include: ['src'] };
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    folder,
    {},
    join(folder, 'tsconfig.json'),
  );
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => {
    if (name.startsWith(folder)) return parse(name, ...rest);
    if (!declarations.has(name)) declarations.set(name, parse(name, ...rest));
    return declarations.get(name);
  };
  host.getModuleResolutionCache = () => resolutions;
  host.resolveModuleNameLiterals = (literals, from, redirect, settings, file) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, settings);
      return ts.resolveModuleName(literal.text, from, settings, host, resolutions, redirect, mode);
    });

  const { write } = process.stderr;
  let warnings = '';
  process.stderr.write = (text) => Boolean((warnings += text));
  try {
    previous = ts.createProgram(fileNames, { ...options, pretty: false }, host, previous);
    plugin(previous, host, { transformProgram: true, ...entry }, { ts });
  } finally {
    process.stderr.write = write;
  }
  const program = previous;
  const own = fileNames.map((name) => program.getSourceFile(name));
  const found = [program.getGlobalDiagnostics(), ...own.map((file) => program.getSemanticDiagnostics(file))];
  const errors = ts.sortAndDeduplicateDiagnostics([...program.getSyntacticDiagnostics(), ...found.flat()]);
  program.emit();

  const printer = { getCurrentDirectory: () => folder, getCanonicalFileName: (name) => name, getNewLine: () => '\n' };
  const report = ts.formatDiagnostics(errors, printer) + warnings.replaceAll(`${relative(process.cwd(), folder)}/`, '');
  return {
    folder,
    /** Errors and warnings as tsc prints them. */
    report,
    /** The code of each: Prewire's own, or TypeScript's number. */
    codes: [...report.matchAll(/(?:error|warning) (TS\d+): (?:\[prewire\/([\w-]+)\])?/g)].map(
      ([, number, code]) => code ?? number,
    ),
    compile: () => load('../../dist/transformer/compile.js').compile(program, { ts, entry, stripsDeclarations: true }),
    read: (path) => ts.sys.readFile(join(folder, 'dist', path)),
    module: (path = 'app.js') => load(join(folder, 'dist', path)),
    async start(settings = {}) {
      if (errors.length > 0) throw new Error(report);
      const app = await load(join(folder, 'dist/main.js')).start({ logger: false, ...settings });
      started.push(app);
      return app;
    },
  };
}
