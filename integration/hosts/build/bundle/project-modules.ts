import { posix } from 'node:path';
import type { Plugin } from 'esbuild';
import type TS from 'typescript';
import { formatOf, sourcePackagesOf, type Compilation } from '../../../../transformer/index.js';
import { withSlashes } from '../../compiler/paths.js';
import { jsonNeedOf } from '../../compiler/imports/json.js';
import { ImportResolver } from '../../compiler/imports/resolver.js';
import type { Rewrite } from '../../compiler/imports/rewrite.js';
import { callOf, specifiersIn } from '../../compiler/imports/specifiers.js';
import { configFileOf } from '../config.js';
import { OutputLayout } from '../layout.js';
import { sourceOfSubpath } from '../subpath-imports.js';
import { Transpiler } from '../transpile/index.js';
import { inlineMapComment, sourceMapOf } from '../transpile/source-map.js';
import { ts } from '../typescript.js';

/** The namespace of the generated modules, which exist only in memory. */
const GENERATED = 'prewire';

/** Hands the bundler the project's files as they would be emitted, and the generated modules. */
export function projectModules(program: TS.Program, compilation: Compilation, hasSourceMap: boolean): Plugin {
  const layout = new OutputLayout(program, compilation);
  const transpiler = new Transpiler();
  const imports = new ImportResolver(ts, program);
  const resolveDir = posix.dirname(configFileOf(program));
  return {
    name: GENERATED,
    setup(hooks) {
      hooks.onResolve({ filter: /^\./ }, ({ path, importer, namespace }) => {
        const from = namespace === GENERATED ? importer : layout.pathOf(withSlashes(importer));
        const target = from === undefined ? undefined : layout.resolve(from, path);
        if (!target) return undefined;
        return 'source' in target ? { path: target.source } : { path: target.generated, namespace: GENERATED };
      });
      hooks.onResolve({ filter: /^#/, namespace: 'file' }, ({ path, importer, kind }) => {
        const { rootDir = resolveDir } = program.getCompilerOptions();
        const form = kind.startsWith('require') ? 'require' : 'import';
        const source = sourceOfSubpath(program, rootDir, path, withSlashes(importer), form);
        return source === undefined ? undefined : { path: source };
      });
      hooks.onResolve({ filter: /./, namespace: 'file' }, ({ path, importer }) => {
        const file = layout.pathOf(withSlashes(importer)) === undefined ? undefined : program.getSourceFile(importer);
        const target = file && imports.resolve(path, file);
        if (!target || 'specifier' in target) return undefined;
        return { path: 'source' in target ? target.source.fileName : target.file };
      });
      // pnpm may give a source package a copy of Prewire of its own.
      hooks.onResolve({ filter: /^prewire(\/|$)/, namespace: 'file' }, ({ path, importer, kind }) =>
        sourcePackagesOf(ts, program).has(withSlashes(importer))
          ? hooks.resolve(path, { kind, resolveDir })
          : undefined,
      );
      hooks.onLoad({ filter: /./, namespace: GENERATED }, ({ path }) => ({
        contents: layout.generated.get(path),
        resolveDir,
      }));
      hooks.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, ({ path }) => {
        const file = layout.pathOf(withSlashes(path)) === undefined ? undefined : program.getSourceFile(path);
        if (!file) return undefined;
        const transpiled = transpiler.transpile(
          program,
          file,
          compilation.edits.get(file.fileName),
          rewritesFor(program, file, imports),
        );
        const map = hasSourceMap
          ? inlineMapComment(sourceMapOf(transpiled, posix.basename(file.fileName), file.text))
          : '';
        return { contents: `${transpiled.code}\n${map}`, loader: 'jsx' };
      });
    },
  };
}

/** The bundler resolves specifiers by itself, but follows only string literals. */
function rewritesFor(program: TS.Program, file: TS.SourceFile, imports: ImportResolver): Rewrite[] {
  const options = program.getCompilerOptions();
  const isModule = formatOf(ts, options, file) === 'esm';
  return specifiersIn(ts, file, () => program.getTypeChecker()).flatMap((use): Rewrite | [] => {
    const { literal, constant, isPrefix } = use;
    const { text } = literal;
    // Like Node, the bundler gives JSON no named exports once the import has an attribute.
    const hasAttribute = callOf(ts, use)?.arguments[1] ?? (literal.parent as Partial<TS.ImportDeclaration>).attributes;
    const json = isModule && hasAttribute && text.endsWith('.json') ? jsonNeedOf(ts, options, use) : undefined;
    // A constant that names a package may be meant to keep it out of a bundle. In CommonJS, swc treats any template in an
    // `import()` as a computed name.
    const isHidden = constant
      ? 'source' in (imports.resolve(text, file) ?? {})
      : ts.isNoSubstitutionTemplateLiteral(literal);
    const node = constant ?? literal;
    return isHidden || (json && !isPrefix) ? { start: node.getStart(file), end: node.end, text, json } : [];
  });
}
