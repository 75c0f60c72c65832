import picomatch from 'picomatch';
import type TS from 'typescript';
import { invalidOption, missingLibrary } from '../diagnostics/catalogue.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { BuildOptions } from '../model/options.js';
import type { Project } from '../model/project.js';
import { readBeans } from './beans/index.js';
import { readCorsRules, readEntryPoints, reportLateComponents, testFilesOf } from './applications/entry-points.js';
import { reportMissingSwaggerUi } from './applications/swagger-ui.js';
import { moduleOf } from './source/output.js';
import { factoriesOf, resultLineageOf } from './beans/factories.js';
import { reportIdleCode } from './idle/index.js';
import { reportIdleOptions } from './idle/options.js';
import { projectFactsOf } from './incremental/project-facts.js';
import type { Readings } from './incremental/readings.js';
import { shareDefinitions } from './shapes/sharing.js';
import { noteProduction } from './idle/uses.js';
import { reportBuiltDependents } from './libraries/built-dependents.js';
import { importedByName } from './libraries/exported.js';
import { findFeatures, reportMissingPeers } from './libraries/features.js';
import { findLibraries } from './libraries/find.js';
import { link } from './libraries/link.js';
import { filesOfLibrary, packageFiles, packageOf, reportPackageUses } from './libraries/package-uses.js';
import { publicationOf } from './libraries/publication.js';
import { reportUnlistedBases } from './libraries/unlisted-bases.js';
import { packageContextOf } from './libraries/package-context.js';
import { findPreloads } from './applications/load-order.js';
import { findNearMisses, type KnownClass } from './beans/near-misses.js';
import {
  createReader,
  hasModifier,
  isOutline,
  locate,
  ownFiles,
  readingNode,
  relativeName,
  type Reader,
} from './reader.js';
import { isMarkedAsBean, superclassesOf } from './decorators/stereotypes.js';
import { reportStrayDecorators } from './decorators/stray-decorators.js';
import { reportRemovedComments } from './shapes/published-comments.js';
import { ignoresIn } from './source/ignores.js';
import { summarizeFile, summaryOf, type FileSummary } from './source/file-summary.js';

/** Whether the decorated classes of a file become beans, or why not. */
type ClassStatus = Exclude<KnownClass['status'], 'undecorated'>;

interface ReadOptions extends BuildOptions {
  readonly stripsDeclarations: boolean;
  readonly compilesPackages: boolean;
  readonly readings: Readings | undefined;
}

/** Reads a program into the model. This is the only phase that uses the type checker. */
export function read(ts: typeof TS, program: TS.Program, options: ReadOptions, report: Report): Project {
  const { compilesPackages, readings } = options;
  const context = packageContextOf(ts, program, report);
  const listed = findLibraries(context, options.libraries);
  const features = findFeatures(context, listed);
  const libraries = [...listed, ...features];
  const built = libraries.filter(({ source }) => !source);
  const reader = createReader(
    ts,
    program,
    report,
    built.length > 0 ? link(context, built) : undefined,
    compilesPackages,
    readings,
  );
  readings?.update(reader);
  if (!compilesPackages)
    for (const { name, source } of libraries) if (source) report(missingLibrary.underTspc(undefined, name));
  for (const library of features) reportMissingPeers(context, filesOfLibrary(reader, library));
  const files = ownFiles(program);
  readings?.dependOn('project', projectFactsOf(reader));
  const summaries = files.map((file) => summaryOf(reader, file));
  const uses = summaries.flatMap((found) => found.entryPoints);

  const matchesExclude = picomatch([...options.exclude], { dot: true });
  const excluded = new Set(
    files.filter((file) => matchesExclude(relativeName(reader, file).replace(/^(\.\.\/)+/, ''))),
  );
  const isExcluded = (file: TS.SourceFile): boolean => excluded.has(file);
  const production = files.filter((file) => !isExcluded(file));
  const ofLibraries = new Set(libraries.flatMap((library) => filesOfLibrary(reader, library)));
  // A source library has no build of its own, so it is checked here.
  const ofSourceLibraries = [...ofLibraries].filter((file) => !isOutline(reader, file));
  noteProduction(reader, [...production, ...ofSourceLibraries]);
  const inTests = new Set(uses.flatMap((use) => testFilesOf(reader, use.getSourceFile(), { isExcluded })));
  const ofPackages = [...new Set([...ofLibraries, ...packageFiles(reader)])].map((file) =>
    summarizeFile(reader, file, new Set()),
  );
  const statusIn = (file: TS.SourceFile): ClassStatus => {
    const owner = ofLibraries.has(file) ? undefined : packageOf(reader, file.fileName);
    if (owner) return libraries.some(({ source }) => source?.folder === owner.folder) ? 'excluded' : 'unlisted';
    return isExcluded(file) && !inTests.has(file) ? 'excluded' : 'bean';
  };
  const classes = classify(reader, [...summaries, ...ofPackages], statusIn);
  const beans = classes.filter(({ status }) => status === 'bean').map(({ declaration }) => declaration);
  const { components, broken, byClass } = readBeans(reader, beans, readings);
  shareDefinitions(components);
  reportIdleCode(
    reader,
    [
      ...summaries.filter(({ file }) => !isExcluded(file)),
      ...ofPackages.filter(({ file }) => ofLibraries.has(file) && !isOutline(reader, file)),
    ],
    byClass,
    { components, isLibrary: options.isLibrary },
  );

  for (const use of uses)
    readingNode(reader, use, () => reportIdleOptions(reader, use, options.match.trailingSlashMatch === true));

  const withBeans = beans
    .map((bean) => bean.getSourceFile())
    .filter((file) => !isExcluded(file) && !isOutline(reader, file));
  const isEmitted = (file: TS.SourceFile): boolean =>
    packageOf(reader, file.fileName) ? compilesPackages : !program.isSourceFileFromExternalLibrary(file);
  for (const use of uses)
    reportLateComponents(
      reader,
      use,
      beans.filter((bean) => bean.getSourceFile() === use.getSourceFile()),
    );
  const isApplication = !options.isLibrary && uses.some((use) => !isExcluded(use.getSourceFile()));
  if (options.stripsDeclarations) reportRemovedComments(reader, production, isApplication);
  for (const file of files) reportIfInTheWay(reader, file);
  const project: Project = {
    components: importedByName(reader, beans, components),
    broken,
    nearMisses: findNearMisses(reader, classes, components),
    entryPoints: readEntryPoints(reader, uses, {
      production: production.map(({ fileName }) => fileName),
      withBeans,
      isExcluded,
    }),
    corsRules: uses.flatMap((use) => readingNode(reader, use, () => readCorsRules(reader, use))),
    preloads: findPreloads(reader, withBeans)
      .filter(isEmitted)
      .map((file) => moduleOf(reader, file)),
    erasures: [...summaries, ...ofPackages]
      .filter(({ file, erased }) => erased.length > 0 && !isOutline(reader, file))
      .map(({ file, erased }) => ({ file: file.fileName, spans: erased })),
    ignores: [...files, ...packageFiles(reader)].flatMap((file) => ignoresIn(reader, file)),
    libraries: libraries.map(({ name, manifest, files, source }) => ({
      name,
      manifest,
      files,
      sourceFiles: source?.fileNames,
    })),
    publication: options.isLibrary ? publicationOf(reader, production, options) : undefined,
  };
  reportMissingSwaggerUi(context, project.entryPoints);
  reportPackageUses(reader, ofSourceLibraries, classes);
  reportUnlistedBases(reader, context, beans);
  reportBuiltDependents(reader, context, [...production, ...ofSourceLibraries]);
  return project;
}

function classify(
  reader: Reader,
  summaries: readonly FileSummary[],
  statusIn: (file: TS.SourceFile) => ClassStatus,
): KnownClass[] {
  const all = summaries.flatMap(({ classes }) => classes);
  const superclasses = superclassesOf(reader, all);
  const marked = new Set(all.filter((declaration) => isMarkedAsBean(reader, declaration, superclasses)));
  const results = new Set(
    [...marked].flatMap((holder) => factoriesOf(reader, holder)).flatMap((method) => resultLineageOf(reader, method)),
  );
  return all.map((declaration): KnownClass => {
    const isBean = marked.has(declaration);
    const status = statusIn(declaration.getSourceFile());
    const isBase = superclasses.has(declaration) || hasModifier(reader, declaration, reader.ts.ModifierFlags.Abstract);
    if (!isBase && status === 'bean')
      readingNode(reader, declaration, () =>
        reportStrayDecorators(
          reader,
          declaration,
          isBean ? 'component' : results.has(declaration) ? 'result' : undefined,
        ),
      );
    const made = isBean ? factoriesOf(reader, declaration).map(({ type }) => type) : [];
    return { declaration, made, statusIfMarked: status, status: isBean ? status : 'undecorated' };
  });
}

function reportIfInTheWay(reader: Reader, file: TS.SourceFile): void {
  const { path } = moduleOf(reader, file);
  if (/^prewire\//i.test(path))
    reader.report(invalidOption.outputTaken(locate(reader, file.statements[0] ?? file), path));
}
