import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';

/** Milliseconds that an application has to stop by itself. */
const GRACE = 3000;

/**
 * Ends the process group `$1` when its standard input closes, which happens even if the supervisor gets SIGKILL. It is
 * a separate process, since an application in an endless loop could not react. Windows ends children with their parent
 * by itself.
 */
const WATCHDOG = `
  read -r _
  kill -s TERM -- "-$1"
  waited=0
  while kill -s 0 -- "-$1"; do
    [ $((waited += 100)) -gt ${GRACE} ] && { kill -s KILL -- "-$1"; exit; }
    sleep 0.1
  done`;

const HAS_GROUPS = process.platform !== 'win32';

/** Runs one Node process at a time. It has a process group of its own, so that what it starts ends with it. */
export class Supervisor {
  #child: ChildProcess | undefined;

  constructor(private readonly onExit: (how: string) => void) {}

  get isRunning(): boolean {
    return this.#child !== undefined;
  }

  async restart(args: readonly string[]): Promise<void> {
    await this.stop();
    const child = spawn(process.execPath, ['--enable-source-maps', ...args], {
      stdio: ['ignore', 'inherit', 'inherit'],
      detached: HAS_GROUPS,
    });
    const watchdog = HAS_GROUPS
      ? spawn('/bin/sh', ['-c', WATCHDOG, 'prewire-dev-guard', String(child.pid)], {
          stdio: ['pipe', 'ignore', 'ignore'],
          detached: true,
        })
      : undefined;
    this.#child = child;
    child.once('exit', (code, signal) => {
      watchdog?.kill('SIGKILL');
      signalGroup(child, 'SIGKILL');
      if (this.#child !== child) return;
      this.#child = undefined;
      this.onExit(signal ?? `code ${code}`);
    });
  }

  async stop(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    this.#child = undefined;
    const deadline = setTimeout(() => signalGroup(child, 'SIGKILL'), GRACE);
    signalGroup(child, 'SIGTERM');
    await once(child, 'exit');
    clearTimeout(deadline);
  }
}

function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    process.kill(-(child.pid as number), signal);
  } catch {
    // The group is empty by now, or this is Windows, which has none.
    child.kill(signal);
  }
}
