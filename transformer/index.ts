// The transformer's facade: all that a host may use of it. A lint rule keeps hosts from importing anything else.
import * as catalogue from './diagnostics/catalogue.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';

// Compiling. The host writes the generated modules, applies the edits and shows the diagnostics.
export { compile, type Compilation, type CompileOptions } from './compile.js';
export { compileIsolated, type IsolatedCompilation } from './test-isolation.js';
export { Readings } from './read/incremental/readings.js';
export type { PluginEntry } from './options.js';
export type { FileEdit, Redirect } from './emit/index.js';
export type { Location, Span } from './model/source.js';
export type { Diagnostic };
export { crashOf, crashText } from './diagnostics/crash.js';

/** The error for a project without an `outDir`, which only a host that writes files needs. */
export const missingOutDir = (): Diagnostic => catalogue.invalidOption.noOutDir(undefined);

/** The numbers by which the compiler knows Prewire's diagnostics. */
export const diagnosticNumbers = (): number[] =>
  Object.values(catalogue).flatMap((entry) => ('number' in entry ? entry.number : []));

// The inputs: which files a compilation reads, so that a host can load and watch them.
export { findLibraryFolders, findSourceLibraries } from './library-inputs.js';
export type { SourceLibrary } from './read/libraries/source-library.js';
export { MANIFEST_PATH } from './model/manifest.js';
export { ownFiles } from './read/reader.js';
export { withImports } from './read/source/imports.js';
export { shareable } from './read/libraries/link.js';

// The output. Generated imports and other projects' builds rely on these rules, so a host that emits must follow them.
export { followsPackage, formatOf, outputPathOf } from './read/source/output.js';
export {
  emittedFiles,
  packageJsonOf,
  isSourceOnly,
  isTypeScript,
  PACKAGES_FOLDER,
  sourcePackagesOf,
  type SourcePackage,
} from './read/source/source-packages.js';
export { constraintCommentsIn } from './read/shapes/published-comments.js';

// Reports on a compilation's applications, as plain data.
export { loadReports, loadSourceReport } from './reports/index.js';
export { describeMapping } from './reports/mapping-label.js';
export { UnknownBeanError } from './reports/unknown-bean-error.js';
export type { ApplicationReport } from './reports/application-report.js';
export type { ArgumentSource, BeanDetails, ConstructorCandidate } from './reports/bean-details.js';
export type { BeanSummary } from './reports/beans.js';
export type { CandidateRoute, FailedCondition } from './reports/candidates.js';
export type { Graph, GraphEdge, GraphNode } from './reports/graph.js';
export type { ExampleRequest } from './reports/lookup.js';
export type { RequestOutcome, RequestExplanation } from './reports/request.js';
export type { MethodSummary } from './reports/methods.js';
export type { InterceptorSummary, RouteSummary, UnguardedRoute } from './reports/routes.js';
export type { InjectedBean, InjectionSite } from './reports/injection-sites.js';
export type { BeanSite, InApplication, SourceReport } from './reports/source-report.js';
