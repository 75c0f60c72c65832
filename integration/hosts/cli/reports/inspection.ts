import { parse, relative } from 'node:path';
import type TS from 'typescript';
import { didYouMean } from '../../../../transformer/diagnostics/suggestion.js';
import { atomsOf } from '../../../../transformer/model/condition.js';
import { withSlashes } from '../../../../transformer/model/paths.js';
import type { Plan } from '../../../../transformer/model/plan.js';
import { readOptions } from '../../../../transformer/options.js';
import { withReferences, type Config } from '../../build/config.js';
import { UsageError } from '../../build/usage-error.js';
import { visible } from '../../build/visible.js';
import { Workspace } from '../../build/workspace.js';
import type { Call } from '../command.js';
import { configPathOf } from '../project.js';
import type { Subject } from './data/subject.js';

export interface Inspection {
  /** Unset if faults in the configuration or the syntax leave nothing to go by. */
  readonly subject: Subject | undefined;
  readonly diagnostics: readonly TS.Diagnostic[];
}

/** Works out the application that the command line asks about. */
export function inspect(call: Call): Inspection {
  const config = projectOf(call);
  const workspace = new Workspace(config.path, { checksTypes: false, onStep: call.terminal.step });
  const { compilation, diagnostics } = workspace.analyse(config);
  if (!compilation) return { subject: undefined, diagnostics };

  const { applications, model } = compilation;
  const wanted = call.text('app');
  const plan = wanted === undefined ? model : applicationAt(wanted, applications);
  if (wanted === undefined && applications.length > 1) {
    call.terminal.note(visible(`This is the main application. --app chooses among: ${startsOf(applications)}`), 'dim');
  }
  // The compilation has reported any fault in the options.
  const options = readOptions(config.entry ?? {}, () => undefined);
  return { subject: { plan, applications, options, profiles: profilesOf(call, plan) }, diagnostics };
}

/** A tsconfig.json that only lists references would give an empty report, which looks like an answer. */
function projectOf(call: Call): Config {
  const path = configPathOf(call);
  const configs = withReferences(path);
  const own = configs.find((config) => config.path === path);
  if (own) return own;
  const names = configs.map((config) => withSlashes(relative('.', config.path))).join(', ');
  throw new UsageError(`${path} has no files of its own. Name one of its projects with -p: ${names}`);
}

const startsOf = (plans: readonly Plan[]): string =>
  plans.flatMap(({ entryPoints }) => entryPoints.map(({ location }) => location.label)).join(', ');

/** `src/worker.ts:8`, `src/worker.ts`, `worker.ts` and `worker`. */
const namesOf = ({ entryPoints }: Plan): string[] =>
  entryPoints.flatMap(({ location: { label, file } }) => [
    label,
    label.replace(/:\d+$/, ''),
    parse(file).base,
    parse(file).name,
  ]);

function applicationAt(wanted: string, applications: readonly Plan[]): Plan {
  const name = withSlashes(wanted).replace(/^\.\//, '');
  const found = applications.filter((plan) => namesOf(plan).includes(name));
  if (found.length > 1) throw new UsageError(`'${wanted}' starts several applications. Name one: ${startsOf(found)}`);
  if (found[0]) return found[0];
  const meant = didYouMean(name, applications.flatMap(namesOf));
  const starts = startsOf(applications);
  const known = starts ? `They start at: ${starts}` : 'Nothing calls createApplication, so leave --app out.';
  throw new UsageError(visible(`No application starts in '${wanted}'.${meant} ${known}`));
}

function profilesOf(call: Call, { scenarios }: Plan): Set<string> | undefined {
  const given = call.list('profile').flatMap((names) => names.match(/[^\s,]+/g) ?? []);
  const atoms = [...scenarios.beanConditions.values()].flatMap(atomsOf);
  const named = ['default', ...atoms.flatMap((atom) => (atom.kind === 'profile' ? atom.name : []))];
  // This is no error, since a profile may do nothing but choose a file of settings.
  for (const name of given.filter((one) => !named.includes(one))) {
    call.terminal.note(visible(`No bean depends on the profile '${name}'.${didYouMean(name, named)}`), 'yellow');
  }
  return given.length > 0 ? new Set(given) : undefined;
}
