import { parse, relative } from 'node:path';
import type TS from 'typescript';
import { didYouMean } from '../../../../runtime/values/suggestion.js';
import { loadReports, type ApplicationReport } from '../../../../transformer/index.js';
import { withSlashes } from '../../compiler/paths.js';
import { withReferences, type Config } from '../../build/config.js';
import { UsageError } from '../../build/usage-error.js';
import { escapeControls } from '../../build/escape-controls.js';
import { Workspace } from '../../build/workspace.js';
import type { CommandLine } from '../command.js';
import { configPathOf } from '../project.js';

export interface Inspection {
  /** Unset if errors in the configuration or the syntax prevent a compilation. */
  readonly report: ApplicationReport | undefined;
  readonly diagnostics: readonly TS.Diagnostic[];
}

/** Compiles the project, and selects the application and the profiles that the command line names. */
export async function inspect(call: CommandLine): Promise<Inspection> {
  const config = projectOf(call);
  const workspace = new Workspace(config.path, { checksTypes: false, onStep: call.terminal.step });
  const { compilation, diagnostics } = workspace.analyse(config);
  if (!compilation) return { report: undefined, diagnostics };

  const reports = await loadReports(compilation, config.entry ?? {});
  const wanted = call.text('app');
  const report = wanted === undefined ? (reports[0] as ApplicationReport) : applicationAt(wanted, reports);
  if (wanted === undefined && reports.length > 1) {
    call.terminal.note(
      escapeControls(`This is the main application. --app chooses among: ${startsOf(reports)}`),
      'dim',
    );
  }
  const profiles = profilesOf(call, report);
  return { report: profiles.length > 0 ? report.withProfiles(profiles) : report, diagnostics };
}

/** A tsconfig.json that only lists references is refused, since its empty report would mislead. */
function projectOf(call: CommandLine): Config {
  const path = configPathOf(call);
  const configs = withReferences(path);
  const own = configs.find((config) => config.path === path);
  if (own) return own;
  const names = configs.map((config) => withSlashes(relative('.', config.path))).join(', ');
  throw new UsageError(`${path} has no files of its own. Name one of its projects with -p: ${names}`);
}

const startsOf = (reports: readonly ApplicationReport[]): string =>
  reports.flatMap(({ entryPoints }) => entryPoints.map(({ label }) => label)).join(', ');

/** `src/worker.ts:8`, `src/worker.ts`, `worker.ts` and `worker`. */
const namesOf = ({ entryPoints }: ApplicationReport): string[] =>
  entryPoints.flatMap(({ label, file }) => [label, label.replace(/:\d+$/, ''), parse(file).base, parse(file).name]);

function applicationAt(wanted: string, applications: readonly ApplicationReport[]): ApplicationReport {
  const name = withSlashes(wanted).replace(/^\.\//, '');
  const found = applications.filter((report) => namesOf(report).includes(name));
  if (found.length > 1) throw new UsageError(`'${wanted}' starts several applications. Name one: ${startsOf(found)}`);
  if (found[0]) return found[0];
  const meant = didYouMean(name, applications.flatMap(namesOf));
  const starts = startsOf(applications);
  const known = starts ? `They start at: ${starts}` : 'Nothing calls createApplication, so leave --app out.';
  throw new UsageError(escapeControls(`No application starts in '${wanted}'.${meant} ${known}`));
}

function profilesOf(call: CommandLine, { knownProfiles }: ApplicationReport): string[] {
  const given = call.list('profile').flatMap((names) => names.match(/[^\s,]+/g) ?? []);
  // This is no error, since a profile may do nothing but choose a file of settings.
  for (const name of given.filter((one) => !knownProfiles.includes(one))) {
    call.terminal.note(
      escapeControls(`No bean depends on the profile '${name}'.${didYouMean(name, knownProfiles)}`),
      'yellow',
    );
  }
  return given;
}
