// The shape of the source tree, read from its import and export statements.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

const pathsIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .filter((path) => /\.c?ts$/.test(path));

const modules = new Map(
  ['runtime', 'transformer', 'integration', 'features'].flatMap(pathsIn).map((path) => [path, describe(path)]),
);

/** `names` is '*' where a module is taken whole. */
function describe(path) {
  const file = ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest);
  const resolved = ({ text }) => posix.join(posix.dirname(path), text).replace(/js$/, 'ts');
  const imports = file.statements
    .filter(({ moduleSpecifier }) => moduleSpecifier?.text.startsWith('.'))
    .map(({ moduleSpecifier, importClause, exportClause }) => {
      const elements = (importClause?.namedBindings ?? exportClause)?.elements;
      const names = elements?.map(({ propertyName, name }) => (propertyName ?? name).text);
      return { from: resolved(moduleSpecifier), names: names ?? ['*'] };
    });
  const loadedLater = [...file.text.matchAll(/(?:import|require)\('(\.[^']+)'\)/g)].map(([, text]) =>
    resolved({ text }),
  );
  const exported = file.statements.filter(({ modifiers = [] }) => {
    const kinds = modifiers.map(({ kind }) => kind);
    return kinds.includes(ts.SyntaxKind.ExportKeyword) && !kinds.includes(ts.SyntaxKind.DefaultKeyword);
  });
  const exports = exported.flatMap((statement) =>
    (statement.declarationList?.declarations ?? [statement]).map(({ name }) => ({
      name: name.text,
      isType: ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement),
    })),
  );
  if (path === 'transformer/index.ts') {
    const passedOn = file.statements.flatMap(({ exportClause }) => exportClause?.elements ?? []);
    exports.push(...passedOn.map(({ name }) => ({ name: name.text, isType: false })));
  }
  return { text: file.text, imports, loadedLater, exports };
}

test('no module imports itself by any way, even for types', () => {
  const cycles = [];
  const done = new Set();
  function visit(path, way) {
    if (way.includes(path)) return void cycles.push([...way.slice(way.indexOf(path)), path].join(' -> '));
    if (done.has(path)) return;
    for (const { from } of modules.get(path).imports) visit(from, [...way, path]);
    done.add(path);
  }
  for (const path of modules.keys()) visit(path, []);
  expect(cycles).toEqual([]);
});

test('every export is used', () => {
  // The mapping's property tests compare the fast lookup with its plain parts.
  const all = [...modules.values(), ...pathsIn('test/mapping').map(describe)];
  const imported = new Set(
    all.flatMap(({ imports }) => imports.flatMap(({ from, names }) => names.map((name) => `${from} ${name}`))),
  );
  const entries = Object.values(JSON.parse(read('package.json')).exports).flatMap(
    (target) => target.default?.replace(/^\.\/dist\/(.*)js$/, '$1ts') ?? [],
  );
  const takenWhole = new Set([...entries, ...all.flatMap(({ loadedLater }) => loadedLater)]);
  // Generated code imports from the runtime what the emitter names.
  const emitter = [...modules]
    .filter(([path]) => path.startsWith('transformer/emit/'))
    .map(([, { text }]) => text)
    .join();
  const isGenerated = (path, name) =>
    emitter.includes(`'${path.replace(/^(runtime|integration\/adapters)\/|\.ts$/g, '')}'`) &&
    emitter.includes(`'${name}'`);

  const unused = [...modules]
    .filter(([path]) => !takenWhole.has(path) && !imported.has(`${path} *`))
    .flatMap(([path, { text, exports }]) =>
      exports
        .filter(({ name }) => !imported.has(`${path} ${name}`) && !isGenerated(path, name))
        // A type may be exported for being part of another export's signature.
        .filter(({ name, isType }) => !isType || text.match(new RegExp(`\\b${name}\\b`, 'g')).length === 1)
        .map(({ name }) => `${path} ${name}`),
    );
  expect(unused).toEqual([]);
});
