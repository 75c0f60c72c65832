import { Builder, type Build } from '../../build/builder.js';
import { withReferences } from '../../build/config.js';
import { isError } from '../../build/diagnostics.js';
import { EXIT, type CommandLine, type ExitCode } from '../command.js';
import { printDiagnostics } from '../result.js';
import { configPathOf, workspaceOptionsOf } from '../project.js';
import { Changes, needsRestart } from './changes.js';
import { entryOf } from './entry.js';
import { Supervisor } from './supervisor.js';

export async function run(call: CommandLine): Promise<ExitCode> {
  const { terminal } = call;
  const configPath = configPathOf(call);
  const builders = new Map<string, Builder>();
  const supervisor = new Supervisor((how) =>
    terminal.note(`The application has ended, with ${how}. It starts again on the next change.`, 'yellow'),
  );
  const changes = new Changes(() => {
    work = work.then(() => rebuild('Rebuilt')).catch((error: Error) => terminal.note(error.message, 'red'));
  });
  /** The queue of rebuilds, which run one at a time. */
  let work: Promise<void>;
  let isStopping = false;
  let isRestartDue = true;

  /** Each project in turn, up to the first that fails. */
  function buildAll(): Build[] {
    const builds: Build[] = [];
    for (const config of withReferences(configPath)) {
      const { path } = config;
      const builder =
        builders.get(path) ?? new Builder(path, { ...workspaceOptionsOf(call), isWatched: true, emits: 'needed' });
      builders.set(path, builder);
      const build = builder.build(config);
      builds.push(build);
      if (!build.outputs) break;
    }
    return builds;
  }

  async function rebuild(verb: string): Promise<void> {
    if (isStopping) return;
    terminal.restartClock();
    const builds = buildAll();
    changes.follow(builds);
    // An application that has exited restarts only for a source file. A file that it wrote itself would restart it
    // endlessly.
    const revives = (path: string): boolean =>
      !supervisor.isRunning && builds.some(({ program }) => program.getSourceFile(path));
    const touched = changes.take();
    isRestartDue ||=
      builds.some(({ hasChanged }) => hasChanged) || touched.some((path) => needsRestart(path) || revives(path));

    const diagnostics = builds.flatMap((build) => build.diagnostics);
    printDiagnostics(call, diagnostics);
    const finish = (): void => builds.forEach((build) => build.finish());
    if (diagnostics.some(isError)) {
      finish();
      const state = supervisor.isRunning ? 'The last good build is still running.' : 'Waiting for a change.';
      return terminal.note(state, 'yellow');
    }
    const entry = entryOf(builds.at(-1) as Build, call.positionals[0]);
    terminal.note(`${verb} in ${terminal.elapsed}.${isRestartDue ? '' : ' The output is the same.'}`, 'green');
    if (isRestartDue) {
      isRestartDue = false;
      await supervisor.restart([...(call.flag('inspect') ? ['--inspect'] : []), entry, ...call.rest]);
    }
    // The application starts meanwhile.
    finish();
  }

  try {
    const stopped = new Promise((stop) =>
      ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, stop)),
    );
    // A file may be saved while the first build runs.
    changes.follow(withReferences(configPath).map((config) => ({ config })));
    work = rebuild('Built');
    await work;
    await stopped;
    isStopping = true;
    await work;
  } finally {
    changes.close();
    await supervisor.stop();
  }
  return EXIT.ok;
}
