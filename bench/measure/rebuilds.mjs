import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { spawnProbed } from './process.mjs';

/** A watcher may miss a save that follows its build at once. */
const PAUSE_MS = 500;

/**
 * Runs a watching command, and makes `edits` one after another. Each is `{ path, edit, url }`: `edit(text, count)` changes the
 * file, and `url(count)` must then be served. For each, this returns the CPU of the command, without the application's own,
 * and the time from the save to that answer.
 */
export async function measureEdits(folder, args, edits) {
  // NestJS starts its application through a shell, which passes no signal on, so the whole group is ended.
  const child = spawnProbed(folder, args, [], { detached: true });
  const closed = once(child, 'close');
  const [lines, reports] = [child.stdout, child.stdio[3]].map((input) =>
    createInterface({ input })[Symbol.asyncIterator](),
  );
  async function nextOrigin() {
    for (let line; !(line = await lines.next()).done;) {
      const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(line.value) ?? [];
      if (origin) return origin;
    }
    throw new Error(`node ${args.join(' ')} ended unexpectedly in ${folder}.`);
  }
  async function cpuSoFar() {
    await delay(PAUSE_MS);
    child.kill('SIGUSR2');
    return JSON.parse((await reports.next()).value).cpuMs;
  }

  const originals = new Map(edits.map(({ path }) => [path, readFileSync(join(folder, path), 'utf8')]));
  try {
    await nextOrigin();
    const costs = [];
    let before = await cpuSoFar();
    for (const [count, { path, edit, url }] of edits.entries()) {
      const saved = performance.now();
      writeFileSync(join(folder, path), edit(originals.get(path), count));
      const response = await fetch((await nextOrigin()) + url(count));
      if (!response.ok) throw new Error(`${response.url} gave ${response.status} after an edit to ${path}.`);
      const clockMs = performance.now() - saved;
      const now = await cpuSoFar();
      costs.push({ cpuMs: now - before, clockMs });
      before = now;
    }
    return costs;
  } finally {
    process.kill(-child.pid);
    await closed;
    for (const [path, text] of originals) writeFileSync(join(folder, path), text);
  }
}
