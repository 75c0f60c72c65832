import type { Compilation } from '../compile.js';
import { readOptions, type PluginEntry } from '../options.js';
import type { ApplicationReport } from './application-report.js';

/** A report for each application, the main one first. The reports' code is loaded here, so that a build does without it. */
export async function loadReports({ applications }: Compilation, entry: PluginEntry): Promise<ApplicationReport[]> {
  const { ApplicationReport } = await import('./application-report.js');
  // The compilation has reported any error in the options.
  const options = readOptions(entry, () => undefined);
  return applications.map((plan) => new ApplicationReport({ plan, applications, options, profiles: undefined }));
}
