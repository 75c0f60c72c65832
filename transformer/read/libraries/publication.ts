import { createRequire } from 'node:module';
import { posix } from 'node:path';
import type TS from 'typescript';
import { invalidLibrary } from '../../diagnostics/catalogue.js';
import { MANIFEST_PATH, MANIFEST_VERSION, type ManifestSource } from '../../model/manifest.js';
import type { BuildOptions } from '../../model/options.js';
import type { Project } from '../../model/project.js';
import { moduleOf } from '../source/output.js';
import type { Reader } from '../reader.js';
import { pathFrom } from '../../model/paths.js';
import { outlineOf } from './outline.js';

/** The manifest of a library whose production files are `files`. */
export function publicationOf(
  reader: Reader,
  files: readonly TS.SourceFile[],
  { libraries, properties }: BuildOptions,
): Project['publication'] {
  const { declaration, composite, outDir = '', declarationDir = outDir } = reader.original.getCompilerOptions();
  if (!declaration && !composite) reader.report(invalidLibrary.noDeclarations(undefined));
  const sources = files
    .filter(({ fileName }) => /\.[cm]?tsx?$/.test(fileName))
    .map((file): [string, ManifestSource] => [
      moduleOf(reader, file).path.replace(/\.([cm]?)jsx?$/, '.d.$1ts'),
      {
        path: pathFrom(declarationDir, file.fileName),
        outline: outlineOf(reader.ts, file, portableSpecifiers(reader, file)),
      },
    ]);
  const { version: prewire } = createRequire(import.meta.url)('prewire/package.json') as { version: string };
  return {
    path: posix.join(pathFrom(outDir, declarationDir), MANIFEST_PATH),
    manifest: {
      version: MANIFEST_VERSION,
      prewire,
      libraries,
      ...(properties.size > 0 && { properties: Object.fromEntries(properties) }),
      sources: Object.fromEntries(sources),
    },
  };
}

/**
 * An application has neither the library's aliases nor its `moduleResolution`, so an outline imports the library's
 * files by full relative paths.
 */
function portableSpecifiers(reader: Reader, file: TS.SourceFile): Map<TS.Node, string> {
  const { ts, original, checker } = reader;
  const { imports, moduleAugmentations } = file as TS.SourceFile &
    Record<'imports' | 'moduleAugmentations', readonly TS.Node[]>;
  const folder = posix.dirname(`/${moduleOf(reader, file).path}`);
  const specifiers = new Map<TS.Node, string>();
  for (const literal of [...imports, ...moduleAugmentations].filter(ts.isStringLiteralLike)) {
    const target =
      literal.pos < 0 ? undefined : checker.getSymbolAtLocation(literal)?.declarations?.find(ts.isSourceFile);
    if (!target || target.isDeclarationFile || original.isSourceFileFromExternalLibrary(target)) continue;
    const { path } = moduleOf(reader, target);
    const specifier = posix.relative(folder, `/${path}`).replace(/^(?!\.\.\/)/, './');
    if (specifier !== literal.text && !path.startsWith('../')) specifiers.set(literal, specifier);
  }
  return specifiers;
}
