// The user's control over warnings: `prewire-ignore` comments, and the `strict` option.
import * as catalogue from './diagnostics/catalogue.js';
import type { Diagnostic, Report } from './diagnostics/diagnostic.js';
import type { Ignore } from './model/source.js';

const CODES = Object.values(catalogue).flatMap((entry) => ('code' in entry ? entry.code : []));

export function checkIgnores(ignores: readonly Ignore[], report: Report): void {
  for (const { codes, location, covered } of ignores) {
    if (!covered) report(catalogue.invalidIgnore.misplaced(location));
    else if (codes.length === 0) report(catalogue.invalidIgnore.noCode(location));
    for (const code of codes)
      if (!CODES.includes(code)) report(catalogue.invalidIgnore.unknownCode(location, code, CODES));
  }
}

/** An error cannot be suppressed. */
export function isIgnored({ severity, code, location }: Diagnostic, ignores: readonly Ignore[]): boolean {
  if (severity !== 'warning' || !location) return false;
  const { file, start } = location;
  return ignores.some(
    ({ codes, covered, location: comment }) =>
      comment.file === file && covered && covered.start <= start && start <= covered.end && codes.includes(code),
  );
}

/** Turns a warning into an error, for `"strict": true`. */
export function asError(diagnostic: Diagnostic): Diagnostic {
  const { severity, code, location, message } = diagnostic;
  if (severity === 'error') return diagnostic;
  const wayOut = location ? ` If it is meant, write '// prewire-ignore ${code}' above the line.` : '';
  return {
    ...diagnostic,
    severity: 'error',
    message: `${message}\n  Under "strict", this warning is an error.${wayOut}`,
  };
}
