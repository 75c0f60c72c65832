import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

const probe = join(import.meta.dirname, 'probe.cjs');

/** Far beyond any honest run, so that a process that hangs fails the suite instead of stalling it. */
const MAX_MINUTES = 30;

/** Starts Node with the probe, whose `{ cpuMs, clockMs, rssMb }` reports are lines of JSON on `child.stdio[3]`. */
export function spawnProbed(folder, args, launcher = [], options = {}) {
  const [program, ...rest] = [...launcher, process.execPath, '--require', probe, ...args];
  return spawn(program, rest, {
    cwd: folder,
    env: { ...process.env, NODE_ENV: 'production' },
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
    timeout: MAX_MINUTES * 60_000,
    killSignal: 'SIGKILL',
    ...options,
  });
}

/** Runs a Node program that must succeed, and returns what it used. */
export async function runToEnd(folder, args) {
  const child = spawnProbed(folder, args);
  const [output, report, [code, signal]] = await Promise.all([
    text(child.stdout),
    text(child.stdio[3]),
    once(child, 'close'),
  ]);
  if (code !== 0) throw new Error(`node ${args.join(' ')} ended with ${signal ?? code} in ${folder}\n${output}`);
  return JSON.parse(report);
}
