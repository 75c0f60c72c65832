import { posix } from 'node:path';
import type TS from 'typescript';
import { followsPackage, formatOf } from '../../../../transformer/index.js';
import { jsonNeedOf } from './json.js';
import { ImportResolver } from './resolver.js';
import type { Rewrite } from './rewrite.js';
import { declaredSpecifier, specifiersIn, suffixOf, type SpecifierUse } from './specifiers.js';

/** Turns the specifiers that only the compiler understands, such as aliases and folders, into those that Node does. */
export class ImportRewriter {
  readonly #resolver: ImportResolver;
  readonly #options: TS.CompilerOptions;

  constructor(
    private readonly ts: typeof TS,
    private readonly program: TS.Program,
    compilesPackages = true,
  ) {
    this.#resolver = new ImportResolver(ts, program, compilesPackages);
    this.#options = program.getCompilerOptions();
  }

  rewritesOf(file: TS.SourceFile): Rewrite[] {
    const from = this.#resolver.outputOf(file);
    if (from === undefined || from.endsWith('.json')) return [];
    const uses = specifiersIn(this.ts, file, () => this.program.getTypeChecker());
    return uses.flatMap((use): Rewrite | [] => {
      const { literal, isPrefix, constant: node = literal } = use;
      const isUrl = this.#isUrl(use, file);
      const path = isPrefix ? this.#resolver.resolvePrefix(literal.text, file) : undefined;
      const rewritten = isPrefix
        ? path?.replace(/^(.*\/)?/, (folder) => relativeFolder(from, folder))
        : this.#specifierFor(literal.text, file, this.#options.outDir, isUrl);
      const text = rewritten ?? literal.text;
      const ending = isPrefix ? suffixOf(this.ts, use) : text;
      const json = isUrl && ending.endsWith('.json') ? jsonNeedOf(this.ts, this.#options, use) : undefined;
      const completions = isUrl && isPrefix ? this.#completionsOf(from, text, ending) : undefined;
      if (text === literal.text && !json && !completions) return [];
      return { start: node.getStart(file), end: node.end, text, json, completions };
    });
  }

  /** The names without an extension that a computed import could ask for, each with its file. Unset if there are none. */
  #completionsOf(from: string, prefix: string, suffix: string): Record<string, string> | undefined {
    if (!/^\.\.?\//.test(prefix) || /\.([cm]?js|json)$/.test(suffix)) return undefined;
    const written = prefix.slice(0, prefix.lastIndexOf('/') + 1);
    const folder = posix.join('/', from, '..', written);
    const files = this.#resolver
      .scripts()
      .flatMap((path) => (`/${path}`.startsWith(folder) ? written + `/${path}`.slice(folder.length) : []))
      .sort();
    // As in the compiler, a file beats a folder of its name.
    const entries = [/\/index\.js$/, /\.js$/]
      .flatMap((ending) =>
        files.filter((file) => ending.test(file)).map((file) => [file.replace(ending, ''), file] as const),
      )
      .filter(([name]) => name.startsWith(prefix) && name.endsWith(suffix));
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  /** Rewrites a declaration file, in which the compiler also writes imports that the source does not have. */
  readonly declarations: TS.TransformerFactory<TS.SourceFile | TS.Bundle> = (context) => (root) => {
    const { ts } = this;
    if (!ts.isSourceFile(root)) return root;
    const file = ts.getOriginalNode(root, ts.isSourceFile);
    const { outDir, declarationDir = outDir } = this.#options;
    const specifiers = new Set<TS.Node | undefined>();
    const visit = (node: TS.Node): TS.Node => {
      if (ts.isStringLiteral(node) && specifiers.has(node)) {
        // A source package has no declarations in the output, and is its own types.
        if (this.#resolver.leadsToPackage(node.text, file)) return node;
        const text = this.#specifierFor(node.text, file, declarationDir, false) ?? node.text;
        return text === node.text ? node : ts.setTextRange(context.factory.createStringLiteral(text), node);
      }
      if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) specifiers.add(node.argument.literal);
      else if (ts.isModuleDeclaration(node) && ts.isExternalModule(file)) specifiers.add(node.name);
      else specifiers.add(declaredSpecifier(ts, node));
      return ts.visitEachChild(node, visit, context);
    };
    return ts.visitEachChild(root, visit, context);
  };

  #specifierFor(written: string, file: TS.SourceFile, outDir: string | undefined, isUrl: boolean): string | undefined {
    const from = this.#resolver.outputOf(file);
    const target = this.#resolver.resolve(written, file);
    if (!target || from === undefined || outDir === undefined) return undefined;
    if ('specifier' in target) return target.specifier;
    // Its owner may copy it to the output folder and deploy no sources, so only a loader knows where it will be.
    if ('file' in target && target.isUnderRoot) return undefined;
    const folder = posix.join(outDir, from, '..');
    const to = 'file' in target ? target.file : posix.join(outDir, this.#resolver.outputOf(target.source) as string);
    const isExact = written.startsWith('.') && posix.join(folder, written) === to;
    const path = isExact ? written : posix.relative(folder, to).replace(/^(?!\.\.\/)/, './');
    return isUrl ? path.replace(/[%#?]/g, encodeURIComponent) : path;
  }

  /** `import` takes a URL, and `require` a path. */
  #isUrl({ form }: SpecifierUse, file: TS.SourceFile): boolean {
    const { module } = this.#options;
    if (form === 'require') return false;
    if (form === 'dynamic' && module !== undefined && followsPackage(this.ts, module)) return true;
    return formatOf(this.ts, this.#options, file) === 'esm';
  }
}

/** The way from an emitted file to a folder, with a slash at its end. Both are within the output folder. */
function relativeFolder(from: string, folder: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${folder}`);
  return (path === '' ? '' : `${path}/`).replace(/^(?!\.\.\/)/, './');
}
