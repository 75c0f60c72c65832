// public-api.txt is what releases have promised. A change to it must only add: see docs/architecture.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { load } from '../support/build.js';
import { ROOT } from '../support/project.js';

const ts = load('typescript');
const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const entries = Object.entries<{ types?: string }>(manifest.exports).flatMap(([entry, { types }]) =>
  types ? [{ name: entry.replace('.', 'prewire'), file: join(ROOT, types) }] : [],
);

/** Each entry point's exports, and then the package's own types that those refer to. */
function declarations() {
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { module: ts.ModuleKind.NodeNext, types: ['node'] },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const statementsOf = (symbol) =>
    (symbol.declarations ?? [])
      .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter(
        (node) => node.parent && ts.isSourceFile(node.parent) && !node.parent.fileName.includes('/node_modules/'),
      );
  const print = (symbols) =>
    [...symbols]
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap(statementsOf)
      .map((node) =>
        printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^(export )?(declare )?/, ''),
      );

  const modules = entries.map(({ name, file }) => ({
    name,
    exported: checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))),
  }));
  const exported = new Set(modules.flatMap((module) => module.exported.map(target)));
  const reached = new Set(exported);
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reached.add(target(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) statementsOf(symbol).forEach(visit);
  return [
    ...modules.map(({ name, exported: own }) => [
      `${name}: ${own
        .map((symbol) => symbol.name)
        .sort()
        .join(', ')}`,
      print(new Set(own.map(target))),
    ]),
    ['Types that the exports refer to', print([...reached].filter((symbol) => !exported.has(symbol)))],
  ];
}

function commands() {
  const { COMMANDS } = load('../../dist/integration/hosts/cli/commands.js');
  const usage = ([long, { short, value }]) => `${short ? `-${short}|` : ''}--${long}${value ? ` <${value}>` : ''}`;
  return Object.entries(COMMANDS).map(([name, { operands, options }]) =>
    ['prewire', name, operands, ...Object.entries(options).map(usage)].filter(Boolean).join(' '),
  );
}

function buildOptions() {
  const asked = new Set();
  load('../../dist/transformer/options.js').readOptions(
    new Proxy({}, { get: (_, key) => void asked.add(key) }),
    () => undefined,
  );
  return [...asked].sort();
}

const codes = () =>
  Object.values(load('../../dist/transformer/diagnostics/catalogue.js'))
    .filter(({ code }) => code)
    .map(({ number, severity, code }) => `TS${number} ${severity} ${code}`)
    .sort();

test('the public API is the recorded one', async () => {
  const sections = [
    ...declarations(),
    ['Commands', commands()],
    ['Build options', buildOptions()],
    ['Diagnostics', codes()],
  ];
  const text = sections.map(([title, lines]) => `# ${title}\n\n${lines.join('\n')}\n`).join('\n');
  await expect(text).toMatchFileSnapshot(join(ROOT, 'public-api.txt'));
});
