import type TS from 'typescript';
import { missingOutDir, type Diagnostic } from '../../../transformer/index.js';
import { formatHost, toCompilerDiagnostic } from '../compiler/diagnostics.js';

/**
 * Errors join the global diagnostics, the only ones that an incremental build never takes from its cache. Warnings go
 * straight to standard error, as tsc fails on a diagnostic of any category.
 */
export function addDiagnostics(ts: typeof TS, program: TS.Program, found: readonly Diagnostic[]): void {
  const {
    outDir,
    noEmit,
    emitDeclarationOnly,
    pretty = process.stderr.isTTY && !process.env['NO_COLOR'],
  } = program.getCompilerOptions();
  const lacksOutDir = !outDir && !noEmit && !emitDeclarationOnly;
  const all = [...(lacksOutDir ? [missingOutDir()] : []), ...found].map((item) =>
    toCompilerDiagnostic(ts, program, item),
  );
  const errors = all.filter(({ category }) => category === ts.DiagnosticCategory.Error);
  const warnings = all.filter(({ category }) => category === ts.DiagnosticCategory.Warning);

  const format = pretty ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics;
  if (warnings.length > 0) process.stderr.write(format(warnings, formatHost(ts.sys.newLine)));
  if (errors.length === 0) return;

  markBuildInfo(program);
  const global = program.getGlobalDiagnostics.bind(program);
  // tsc skips the type check once there are global errors, so its findings are added here.
  program.getGlobalDiagnostics = (token) => [
    ...global(token),
    ...errors,
    ...program.getSemanticDiagnostics(undefined, token),
  ];
}

/**
 * After a global error, `tsc --incremental` records only that the type check is still to do. A `tsc -b` that is not incremental
 * reads nothing of that file but `errors`, and would call the project up to date.
 */
function markBuildInfo(program: TS.Program): void {
  // The builder sets this method later.
  let getBuildInfo: (() => object) | undefined;
  Object.defineProperty(program, 'getBuildInfo', {
    configurable: true,
    get: () => getBuildInfo && (() => ({ ...getBuildInfo?.(), errors: true })),
    set: (method: typeof getBuildInfo) => void (getBuildInfo = method),
  });
}
