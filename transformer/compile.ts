import type TS from 'typescript';
import { crashOf } from './diagnostics/crash.js';
import type { Diagnostic, Report } from './diagnostics/diagnostic.js';
import { completed, emit, emitFailedBuild, NO_OUTPUT, type Output } from './emit/index.js';
import {
  isIdle,
  isMissingDependency,
  isUnused,
  isUnusedInSources,
  libraryAt,
  withLibraryLocation,
  withoutFollowOnErrors,
  withUnlistedLibraryHints,
} from './library-diagnostics.js';
import type { Manifest } from './model/manifest.js';
import type { BuildOptions } from './model/options.js';
import type { Plan, DeferredError } from './model/plan.js';
import { EMPTY_PROJECT, type Project } from './model/project.js';
import { readOptions, type PluginEntry } from './options.js';
import { withFixes } from './read/fixes/index.js';
import type { Readings } from './read/incremental/readings.js';
import { read } from './read/index.js';
import { importedLibraries } from './read/libraries/find.js';
import { packageContextOf } from './read/libraries/package-context.js';
import { applicationsOf, type ApplicationGroup } from './resolve/applications.js';
import { resolve } from './resolve/index.js';
import { asError, checkIgnores, isIgnored } from './strictness.js';
import { idleExtensions } from './validate/idle-extensions.js';
import { validate } from './validate/index.js';
import { checkedProfilesOf, DiagnosticCollector } from './diagnostic-collector.js';
import { unscannedBeans } from './validate/awaited-beans.js';
import { idleAnnotations } from './validate/idle-annotations.js';

export interface CompileOptions {
  /** The compiler that made the program. */
  readonly ts: typeof TS;
  readonly entry: PluginEntry;
  /** The host leaves `removeComments` to the compiler, which then strips declaration files too. */
  readonly stripsDeclarations?: boolean;
  /** Whether the host emits source packages with the project, as all but tspc do. */
  readonly compilesPackages?: boolean;
  /** For a host that compiles a project again and again. It must reuse the parsed files that have not changed. */
  readonly readings?: Readings | undefined;
  /** With `'needed'`, the modules that the application does not load are left in `deferredModules`. By default `'all'`. */
  readonly emits?: 'all' | 'needed' | 'nothing' | undefined;
}

export interface Compilation extends Output {
  /** Sorted by file and position, with each cause reported once. */
  readonly diagnostics: readonly Diagnostic[];
  /** The main application. */
  readonly model: Plan;
  /** All of them, the main one first. */
  readonly applications: readonly Plan[];
  /**
   * The manifests that an application reads if it uses this library: its own and its libraries'. Empty if it is not a
   * library.
   */
  readonly manifests: readonly Manifest[];
}

/** Generates a program's container and routes. It writes nothing: a host emits `modules` and applies `edits`. */
export function compile(program: TS.Program, options: CompileOptions): Compilation {
  try {
    return runPhases(program, options, read);
  } catch (error) {
    // A crash becomes an ordinary failed build, whose output fails at start.
    return runPhases(program, options, (_ts, _program, _options, report) => {
      report(crashOf(error));
      return EMPTY_PROJECT;
    });
  }
}

function runPhases(
  program: TS.Program,
  { ts, entry, stripsDeclarations = false, compilesPackages = true, readings, emits = 'all' }: CompileOptions,
  readProject: typeof read,
): Compilation {
  const findings = new DiagnosticCollector();
  const given = readOptions(entry, findings.report);
  const project = readProject(
    ts,
    program,
    { stripsDeclarations, compilesPackages, readings, ...given },
    findings.report,
  );
  const options = withDefaultsOfLibraries(given, project);
  const checkedProfiles = checkedProfilesOf(project, options);
  // An error that does not depend on profiles is found under every set, so there must be at least one set.
  const profileSets = [...checkedProfiles.sets, []];

  // Each application fails its start only for its own errors.
  const deferredErrors = new Map<Plan, readonly DeferredError[]>();
  const plans = new Map<ApplicationGroup | undefined, Plan>();
  const groups = applicationsOf(project);
  for (const application of groups) {
    const own = new DiagnosticCollector();
    // A library's components are checked together, but only a call of `createApplication` makes them an application.
    const isStarted = !options.isLibrary || application.entryPoints.length > 0;
    const report: Report = (diagnostic, scenarios) => {
      if (isStarted || !isMissingDependency(diagnostic))
        for (const collector of [own, findings]) collector.report(diagnostic, scenarios);
    };
    const plan = resolve(application, plans.get(application.parent), options, profileSets, report);
    validate({ project, plan, options, report });
    plans.set(application, plan);
    if (isStarted) deferredErrors.set(plan, own.deferredErrors);
  }

  idleExtensions([...plans.values()], findings.report);
  idleAnnotations([...plans.values()], findings.report);
  unscannedBeans(project, groups, findings.report);
  checkIgnores(project.ignores, findings.report);

  const found = findings.diagnostics(checkedProfiles).sort(byPosition);
  const unlisted = (): string[] =>
    importedLibraries(packageContextOf(ts, program, findings.report)).filter(
      (name) => !project.libraries.some((one) => one.name === name),
    );
  const isOfLibrary = ({ location }: Diagnostic): boolean => libraryAt(location, project.libraries) !== undefined;
  const diagnostics = withUnlistedLibraryHints(withoutFollowOnErrors(found), unlisted)
    .filter(
      (one) =>
        !isIgnored(one, project.ignores) && !(isOfLibrary(one) && isIdle(one)) && !(options.isLibrary && isUnused(one)),
    )
    .filter((one) => !isUnusedInSources(one, project.libraries))
    // The user can neither fix nor suppress a warning in a library's code.
    .map((one) => withLibraryLocation(options.strict && !isOfLibrary(one) ? asError(one) : one, project.libraries))
    .map((one) => withFixes(ts, program, one));
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const needed = (): Output =>
    errors.length > 0 ? emitFailedBuild(project, errors) : emit(project, deferredErrors, options);
  const output = emits === 'nothing' ? NO_OUTPUT : emits === 'needed' ? needed() : completed(needed());
  const applications = [...plans.values()];
  const manifests = project.publication
    ? [project.publication, ...project.libraries].map(({ manifest }) => manifest)
    : [];
  return { ...output, diagnostics, model: applications[0] as Plan, applications, manifests };
}

function withDefaultsOfLibraries(options: BuildOptions, { libraries }: Project): BuildOptions {
  const defaults = libraries.toReversed().flatMap(({ manifest }) => Object.entries(manifest.properties ?? {}));
  return { ...options, properties: new Map([...defaults, ...options.properties]) };
}

function byPosition({ location: a }: Diagnostic, { location: b }: Diagnostic): number {
  if (!a || !b) return Number(!b) - Number(!a);
  return a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;
}
