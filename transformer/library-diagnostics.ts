// Which diagnostics are dropped or reworded because of libraries.
import {
  idleAnnotation,
  idleDecorator,
  idleExtension,
  idleInterceptor,
  invalidArgument,
  invalidComponent,
  invalidManifest,
  invalidMapping,
  missingBean,
  missingConverter,
  missingLibrary,
  unlistedLibrary,
  unmatchedInclude,
  unsupportedType,
} from './diagnostics/catalogue.js';
import type { Diagnostic } from './diagnostics/diagnostic.js';
import { isOf } from './diagnostics/diagnostic.js';
import type { UsedLibrary } from './model/manifest.js';
import type { Location } from './model/source.js';

/** Whether a diagnostic is only about something missing, which an application that uses the library may provide. */
export const isMissingDependency = (diagnostic: Diagnostic): boolean =>
  isOf(diagnostic, missingBean) ||
  isOf(diagnostic, missingConverter) ||
  isOf(diagnostic, unmatchedInclude) ||
  isOf(diagnostic, unsupportedType, 'viewName') ||
  isOf(diagnostic, invalidMapping, 'unresolved');

/** Whether a warning says only that some code is unused here. An application that uses the library may use it. */
export const isUnused = (diagnostic: Diagnostic): boolean =>
  isOf(diagnostic, idleExtension, 'unused') ||
  isOf(diagnostic, idleInterceptor, 'allExcluded', 'noHandler') ||
  isOf(diagnostic, idleAnnotation, 'unused') ||
  isOf(diagnostic, idleDecorator, 'noSubclass') ||
  isOf(diagnostic, unlistedLibrary);

/**
 * An application need not use all of a library, and the library's own build has reported the other ineffective code.
 */
export const isIdle = (diagnostic: Diagnostic): boolean =>
  isOf(diagnostic, idleExtension) || isOf(diagnostic, idleInterceptor) || isOf(diagnostic, idleDecorator);

/** A source library has no build of its own, so only the warnings that depend on the application are dropped. */
export const isUnusedInSources = (diagnostic: Diagnostic, libraries: readonly UsedLibrary[]): boolean =>
  isUnused(diagnostic) &&
  !isOf(diagnostic, unlistedLibrary) &&
  libraries.some(({ sourceFiles }) => sourceFiles?.includes(diagnostic.location?.file ?? ''));

export const libraryAt = (location: Location | undefined, libraries: readonly UsedLibrary[]): UsedLibrary | undefined =>
  location && libraries.find(({ files }) => files.includes(location.file));

const lacksExport = (diagnostic: Diagnostic): boolean =>
  isOf(diagnostic, invalidComponent, 'notExported') ||
  isOf(diagnostic, invalidArgument, 'unreachableClass') ||
  isOf(diagnostic, unsupportedType, 'unreachableClass', 'unreachableSchema');

/**
 * Drops follow-on diagnostics: all others while a feature lacks a package whose types it uses, missing dependencies while
 * a library cannot be read, and unused code while there is any error.
 */
export function withoutFollowOnErrors(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  const missingPeers = diagnostics.filter((one) => isOf(one, missingLibrary, 'peer') && !one.location);
  if (missingPeers.length > 0)
    return [...missingPeers, ...diagnostics.filter((one) => isOf(one, missingLibrary, 'swaggerUi'))];
  const lacksLibrary = diagnostics.some((one) => isOf(one, missingLibrary) || isOf(one, invalidManifest));
  const hasErrors = diagnostics.some(({ severity }) => severity === 'error');
  return diagnostics.filter((one) => !(lacksLibrary && isMissingDependency(one)) && !(hasErrors && isUnused(one)));
}

/** A host knows only the project's own files, so a location in a library is moved into the message. */
export function withLibraryLocation(diagnostic: Diagnostic, libraries: readonly UsedLibrary[]): Diagnostic {
  const { location, message } = diagnostic;
  const library = libraryAt(location, libraries);
  if (!location || !library) return diagnostic;
  const [first, ...rest] = message.split('\n');
  const related = { location, message: `in the library '${library.name}'` };
  const lines = [first, `  ${related.message}, at ${location.label}`, ...rest];
  if (lacksExport(diagnostic)) lines.push(`  The package '${library.name}' must export it too.`);
  return { ...diagnostic, location: undefined, message: lines.join('\n'), related: [related, ...diagnostic.related] };
}

/** Adds a hint to each missing bean that it may be in a library that is imported but not listed. */
export function withUnlistedLibraryHints(
  diagnostics: readonly Diagnostic[],
  unlisted: () => readonly string[],
): Diagnostic[] {
  const isMissing = (one: Diagnostic): boolean => isOf(one, missingBean);
  const hints = (diagnostics.some(isMissing) ? unlisted() : []).map(
    (name) => `\n  '${name}' is a Prewire library. To register its beans, add it to "libraries" in the plugin entry.`,
  );
  return diagnostics.map((one) => (isMissing(one) ? { ...one, message: one.message + hints.join('') } : one));
}
