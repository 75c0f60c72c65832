import type TS from 'typescript';
import { invalidComponent } from '../../diagnostics/catalogue.js';
import type { GlobalCorsRule } from '../../model/controller.js';
import type { EntryPoint } from '../../model/source.js';
import { constantOption, guardedPathsOf, optionKeysOf, parentOf, scannedBy, swaggerOptionOf } from './options.js';
import { attempt, DecoratorArgument, requireConstant } from '../decorators/arguments.js';
import { labelOf } from '../beans/components.js';
import { evaluate, ifConstant, isList, isRecord } from '../source/evaluate.js';
import { moduleOf } from '../source/output.js';
import { firstToNeed } from './load-order.js';
import { CORS_KEYS, readCors } from '../web/mappings.js';
import { loadsOf } from './module-loads.js';
import { locate, relativeName, type Reader } from '../reader.js';

/** The files that are relevant to the uses of `createApplication`. */
export interface ProjectFiles {
  readonly production: readonly string[];
  readonly withBeans: readonly TS.SourceFile[];
  isExcluded(file: TS.SourceFile): boolean;
}

export function readEntryPoints(reader: Reader, uses: readonly TS.Expression[], files: ProjectFiles): EntryPoint[] {
  const known = new Map<TS.Expression, EntryPoint | undefined>();
  function entryPointOf(use: TS.Expression): EntryPoint | undefined {
    if (known.has(use)) return known.get(use);
    known.set(use, undefined);
    const file = use.getSourceFile();
    const location = locate(reader, use);
    const dependent = moduleOf(reader, file).format === 'esm' ? firstToNeed(reader, file, files.withBeans) : undefined;
    if (dependent && awaitsAtTopLevel(reader, file))
      reader.report(invalidComponent.needsEntry(location, relativeName(reader, dependent)));
    const parent = attempt(reader, () => parentOf(reader, use, uses));
    const swaggerOption = swaggerOptionOf(reader, use);
    const entry = {
      location,
      module: moduleOf(reader, file),
      isPrerequisite: dependent !== undefined,
      optionKeys: optionKeysOf(reader, use),
      // A child application has only what its `scan` names.
      scanned: attempt(reader, () => scannedBy(reader, use, files.production)) ?? (parent && []),
      testFiles: testFilesOf(reader, file, files).map(({ fileName }) => fileName),
      parent: parent && entryPointOf(parent),
      mapsParentControllers:
        attempt(reader, () => constantOption(reader, use, 'parentControllers')?.boolean()) ?? false,
      guardedPaths: guardedPathsOf(reader, use),
      swaggerUi: swaggerOption && locate(reader, swaggerOption),
    };
    known.set(use, entry);
    return entry;
  }
  return uses.flatMap((use) => entryPointOf(use) ?? []);
}

/** An excluded file, and the excluded files that it loads. */
export function testFilesOf(
  reader: Reader,
  file: TS.SourceFile,
  files: Pick<ProjectFiles, 'isExcluded'>,
): TS.SourceFile[] {
  const found = new Set(files.isExcluded(file) ? [file] : []);
  for (const one of found) for (const next of loadsOf(reader, one).imports) if (files.isExcluded(next)) found.add(next);
  return [...found];
}

function awaitsAtTopLevel({ ts }: Reader, file: TS.SourceFile): boolean {
  const awaits = (node: TS.Node): boolean =>
    ts.isAwaitExpression(node) || (!ts.isFunctionLike(node) && ts.forEachChild(node, awaits) === true);
  return awaits(file);
}

/** The rules in a call's `cors` option that are constant. The others are checked at start. */
export function readCorsRules(reader: Reader, entry: TS.Expression): GlobalCorsRule[] {
  const [argument] = reader.ts.isCallExpression(entry.parent) ? entry.parent.arguments : [];
  const options = argument && ifConstant(() => evaluate(reader, argument));
  const rules = isRecord(options) ? options.get('cors') : undefined;
  if (!argument || !isList(rules)) return [];
  const location = locate(reader, argument);
  return rules.flatMap((rule) => {
    const value = ifConstant(() => requireConstant(rule));
    const read = (): GlobalCorsRule => {
      const given = new DecoratorArgument(value, 'A cors rule', location).options([...CORS_KEYS, 'path']);
      return { location, path: given.path.string() ?? given.path.reject('a pattern'), settings: readCors(given) };
    };
    return (value && attempt(reader, read)) || [];
  });
}

/** Reports beans that are declared below a top-level call, which runs before their classes exist. */
export function reportLateComponents(
  reader: Reader,
  entry: TS.Expression,
  beans: readonly TS.ClassLikeDeclaration[],
): void {
  const { ts, report } = reader;
  if (
    !ts.isCallExpression(entry.parent) ||
    ts.findAncestor(entry, (node) => ts.isFunctionLike(node) || ts.isClassLike(node))
  )
    return;
  for (const bean of beans.filter(({ pos }) => pos > entry.pos)) {
    report(invalidComponent.declaredTooLate(locate(reader, bean.name ?? bean), labelOf(bean), locate(reader, entry)));
  }
}
