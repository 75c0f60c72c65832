import { posix } from 'node:path';
import type TS from 'typescript';
import type { Span } from '../../../../transformer/model/source.js';
import { followsPackage, formatOf } from '../../../../transformer/read/source/output.js';
import { ImportResolver } from './resolver.js';
import { declaredSpecifier, specifiersIn, type SpecifierUse } from './specifiers.js';

/** The literal at this span must say `text` in the emitted file. */
export interface Rewrite extends Span {
  readonly text: string;
  /** The import needs `with { type: 'json' }`, which Node demands and `moduleResolution: bundler` does not. */
  readonly lacksJsonType?: boolean;
}

/** Turns the specifiers that only the compiler understands, such as aliases and folders, into those that Node does. */
export class ImportRewriter {
  readonly #resolver: ImportResolver;
  readonly #options: TS.CompilerOptions;

  constructor(
    private readonly ts: typeof TS,
    program: TS.Program,
    compilesPackages = true,
  ) {
    this.#resolver = new ImportResolver(ts, program, compilesPackages);
    this.#options = program.getCompilerOptions();
  }

  rewritesOf(file: TS.SourceFile): Rewrite[] {
    const from = this.#resolver.outputOf(file);
    if (from === undefined || from.endsWith('.json')) return [];
    return specifiersIn(this.ts, file).flatMap((use) => {
      const { literal, isPrefix } = use;
      const isUrl = this.#isUrl(use, file);
      const path = isPrefix ? this.#resolver.resolvePrefix(literal.text, file) : undefined;
      const text = isPrefix
        ? path?.replace(/^(.*\/)?/, (folder) => relativeFolder(from, folder))
        : this.#specifierFor(literal.text, file, this.#options.outDir, isUrl);
      if (isUrl && literal.text.endsWith('.json') && importsOnlyDefault(this.ts, literal.parent))
        return { start: literal.getStart(file), end: literal.end, text: text ?? literal.text, lacksJsonType: true };
      return text === undefined || text === literal.text
        ? []
        : { start: literal.getStart(file), end: literal.end, text };
    });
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

/** With no attributes. Node gives JSON no named exports, so an import of those is left to the loader that it needs. */
function importsOnlyDefault(ts: typeof TS, node: TS.Node): boolean {
  return (
    ts.isImportDeclaration(node) && !node.attributes && !!node.importClause?.name && !node.importClause.namedBindings
  );
}

/** The way from an emitted file to a folder, with a slash at its end. Both are within the output folder. */
function relativeFolder(from: string, folder: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${folder}`);
  return (path === '' ? '' : `${path}/`).replace(/^(?!\.\.\/)/, './');
}

/** Runs after the compiler's own transformers, which elide imports rightly only in a tree that they know. */
export function applyRewrites(
  ts: typeof TS,
  rewritesOf: (file: TS.SourceFile) => readonly Rewrite[],
): TS.TransformerFactory<TS.SourceFile> {
  return (context) => (file) => {
    const rewrites = new Map(rewritesOf(ts.getOriginalNode(file, ts.isSourceFile)).map((one) => [one.end, one]));
    if (rewrites.size === 0) return file;
    const { factory } = context;
    function visit(node: TS.Node): TS.Node {
      if (ts.isImportDeclaration(node) && rewrites.get(ts.getOriginalNode(node.moduleSpecifier).end)?.lacksJsonType) {
        const type = factory.createImportAttribute(
          factory.createIdentifier('type'),
          factory.createStringLiteral('json'),
        );
        const attributes = factory.createImportAttributes(factory.createNodeArray([type]));
        const specifier = visit(node.moduleSpecifier) as TS.Expression;
        return factory.updateImportDeclaration(node, node.modifiers, node.importClause, specifier, attributes);
      }
      if (!ts.isStringLiteralLike(node) && !ts.isTemplateHead(node)) return ts.visitEachChild(node, visit, context);
      const text = rewrites.get(ts.getOriginalNode(node).end)?.text;
      if (text === undefined) return node;
      const literal = ts.isTemplateHead(node) ? factory.createTemplateHead(text) : factory.createStringLiteral(text);
      return ts.setSourceMapRange(literal, node);
    }
    return ts.visitEachChild(file, visit, context);
  };
}
