import type TS from 'typescript';
import { ts } from '../build/typescript.js';

const TEST = /\.(test|spec)\.m?[jt]sx?$|\/__tests__\/.*\.m?[jt]sx?$/;
const TEST_GLOBS = ['**/*.test.*', '**/*.spec.*', '**/__tests__/**/*'];
const EXTENSIONS = ['.ts', '.tsx', '.mts', '.js', '.mjs'];

export const isTest = (name: string): boolean => TEST.test(name);

export const findTests = (root: string, outDir: string): string[] =>
  ts.sys.readDirectory(root, EXTENSIONS, ['**/node_modules', outDir], TEST_GLOBS);

/**
 * A test file as the analysis reads it. Tests rarely export their decorated classes, which the container must import,
 * so exports are appended. At the end of the file, they shift no position.
 */
export function amendTest(name: string, text: string): string {
  if (!isTest(name)) return text;
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  // A syntax error would stop the analysis of the whole project. It is reported when the test is run.
  if ((file as TS.SourceFile & { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0) return '';
  const unexported = file.statements
    .filter(ts.isClassDeclaration)
    .filter((node) => ts.getDecorators(node) && !node.modifiers?.some(isExport))
    .flatMap((node) => node.name?.text ?? []);
  return text + unexported.map((bean) => `\nexport { ${bean} as ${bean}$prewire };`).join('');
}

const isExport = ({ kind }: TS.Node): boolean => kind === ts.SyntaxKind.ExportKeyword;
