import type TS from 'typescript';
import { loadsOf } from './module-loads.js';
import type { Reader } from '../reader.js';

/** The files that importing `entry` runs, in order, if `loaded` have run already. */
function load(reader: Reader, entry: TS.SourceFile, loaded: ReadonlySet<TS.SourceFile>): TS.SourceFile[] {
  const order: TS.SourceFile[] = [];
  const entered = new Set([entry]);
  const stack = loaded.has(entry) ? [] : [{ file: entry, next: 0 }];
  for (let top; (top = stack.at(-1));) {
    const file = loadsOf(reader, top.file).imports[top.next++];
    if (!file) order.push((stack.pop() as typeof top).file);
    else if (!loaded.has(file) && !entered.has(file)) {
      entered.add(file);
      stack.push({ file, next: 0 });
    }
  }
  return order;
}

function loadsCorrectly(reader: Reader, order: readonly TS.SourceFile[]): boolean {
  const pending = new Set(order);
  return order.every(
    (file) => pending.delete(file) && !loadsOf(reader, file).prerequisites.some((other) => pending.has(other)),
  );
}

/**
 * An import cycle can work when it is entered at one file, such as a barrel, and fail at another, because a subclass
 * then runs before its base class. This returns the files to import, in order, so that all of `wanted` load. It is
 * empty if there is no such cycle.
 */
export function findPreloads(reader: Reader, wanted: readonly TS.SourceFile[]): TS.SourceFile[] {
  const loaded = new Set<TS.SourceFile>();
  const entries: TS.SourceFile[] = [];
  let needed = 0;
  const enter = (entry: TS.SourceFile, order: readonly TS.SourceFile[]): void => {
    for (const file of order) loaded.add(file);
    entries.push(entry);
    if (order.some((file) => loadsOf(reader, file).prerequisites.length > 0) && isCyclic(reader, order))
      needed = entries.length;
  };

  for (const file of wanted) {
    while (!loaded.has(file)) {
      const direct = load(reader, file, loaded);
      const entry = loadsCorrectly(reader, direct)
        ? file
        : (direct.find((other) => loadsCorrectly(reader, load(reader, other, loaded))) ?? file);
      enter(entry, entry === file ? direct : load(reader, entry, loaded));
    }
  }
  return entries.slice(0, needed);
}

function isCyclic(reader: Reader, order: readonly TS.SourceFile[]): boolean {
  const pending = new Set(order);
  return order.some(
    (file) => pending.delete(file) && loadsOf(reader, file).imports.some((other) => pending.has(other)),
  );
}

/** A file that is loaded for `wanted`, and that cannot load before `file` has run. */
export function firstToNeed(
  reader: Reader,
  file: TS.SourceFile,
  wanted: readonly TS.SourceFile[],
): TS.SourceFile | undefined {
  const reached = new Set(wanted);
  reached.delete(file);
  for (const other of reached) {
    const { imports, prerequisites } = loadsOf(reader, other);
    if (prerequisites.includes(file)) return other;
    for (const next of imports) if (next !== file) reached.add(next);
  }
  return undefined;
}
