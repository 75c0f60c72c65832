import type TS from 'typescript';
import type { Report } from '../../diagnostics/diagnostic.js';
import type { ModuleFormat } from '../../model/source.js';
import { formatOf } from '../source/output.js';
import { ownFiles, rootOf } from '../reader.js';

/** The project from which packages are resolved. */
export interface PackageContext {
  readonly ts: typeof TS;
  readonly program: TS.Program;
  readonly report: Report;
  /** The folder of tsconfig.json. */
  readonly root: string;
  /** Selects between the two builds of a package that ships both formats. */
  readonly format: ModuleFormat;
}

export function packageContextOf(ts: typeof TS, program: TS.Program, report: Report): PackageContext {
  const isCommonJs = ownFiles(program).every((file) => formatOf(ts, program.getCompilerOptions(), file) === 'commonjs');
  return { ts, program, report, root: rootOf(program), format: isCommonJs ? 'commonjs' : 'esm' };
}
