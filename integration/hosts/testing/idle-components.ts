import { relative } from 'node:path';
import { withImports } from '../../../transformer/index.js';
import { withSlashes } from '../compiler/paths.js';
import { ts } from '../build/typescript.js';
import type { Analysis } from '../build/workspace.js';
import { isTest } from '../testing/test-files.js';

/** Warns of a test that declares a fake while another file starts the application, which would silently use the real bean. */
export function idleComponentWarnings({ program, compilation }: Analysis): string[] {
  if (!compilation) return [];
  const entries = compilation.applications.flatMap((plan) => plan.entryPoints);
  const taken = new Set(entries.flatMap(({ testFiles }) => testFiles));
  const local = (name: string): string => withSlashes(relative('.', name));
  return [...compilation.edits].flatMap(([name, { erase }]) => {
    if (!isTest(name) || taken.has(name)) return [];
    const hasDecorators = erase.some(({ start }) => program.getSourceFile(name)?.text[start] === '@');
    if (!hasDecorators) return [];
    const imported = withImports(ts, program, [name]);
    const entry = entries.find(({ location }) => imported.has(location.file));
    if (!entry) return [];
    return [
      `[prewire] ${local(name)} declares components, but the application at ${entry.location.label} does not have them.`,
      "  Call createApplication in the test's own file, or pass them in its overrides.",
    ];
  });
}
