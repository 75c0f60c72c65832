import { createRequire } from 'node:module';
import type { Compilation } from '../compile.js';
import { readOptions, type PluginEntry } from '../options.js';
import type { ApplicationReport } from './application-report.js';
import type { ReportContext } from './context.js';
import type { SourceReport } from './source-report.js';

/** A report for each application, the main one first. The reports' code is loaded here, so that a build does without it. */
export async function loadReports(compilation: Compilation, entry: PluginEntry): Promise<ApplicationReport[]> {
  const { ApplicationReport } = await import('./application-report.js');
  return contextsOf(compilation, entry).map((context) => new ApplicationReport(context));
}

/** The report that an editor asks. It is loaded synchronously, since a plugin of tsserver cannot wait. */
export function loadSourceReport(compilation: Compilation, entry: PluginEntry): SourceReport {
  const require = createRequire(import.meta.url);
  const loaded = require('./source-report.js') as { SourceReport: typeof SourceReport };
  return new loaded.SourceReport(contextsOf(compilation, entry));
}

function contextsOf({ applications }: Compilation, entry: PluginEntry): ReportContext[] {
  // The compilation has reported any error in the options.
  const options = readOptions(entry, () => undefined);
  return applications.map((plan) => ({ plan, applications, options, profiles: undefined }));
}
