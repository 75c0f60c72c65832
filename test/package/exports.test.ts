import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.js';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const typedEntries = Object.entries<{ types?: string }>(manifest.exports).flatMap(([entry, { types }]) =>
  types ? [{ entry, file: join(ROOT, types) }] : [],
);

const program = ts.createProgram(
  typedEntries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, strict: true, exactOptionalPropertyTypes: true, types: ['node'] },
);
const checker = program.getTypeChecker();

test('engines leaves out Node 22.0 to 22.11, which cannot require an ES module', () => {
  expect(manifest.engines.node).toBe('^20.19.0 || >=22.12.0');
});

test('the build leaves the command executable', () => {
  expect(() => accessSync(join(ROOT, manifest.bin.prewire), constants.X_OK)).not.toThrow();
});

test.each(typedEntries)('every export of $entry has a doc comment', ({ file }) => {
  expect(existsSync(file), file).toBe(true);
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
  const undocumented = exported.filter((symbol) => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    return target.getDocumentationComment(checker).length === 0;
  });
  expect(exported).not.toEqual([]);
  expect(undocumented.map(({ name }) => name)).toEqual([]);
});

test('the declarations check without skipLibCheck', () => {
  const own = program.getSourceFiles().filter((file) => !file.fileName.includes('/node_modules/'));
  const errors = own.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(own).not.toEqual([]);
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});

test('publint has nothing to say', async () => {
  // Packing would run `prepare` and rebuild dist/ under the other tests. .ci/run lints the packed files.
  const { messages, pkg } = await publint({ pkgDir: ROOT, pack: false, level: 'warning' });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});
