import { readdirSync, watch, type FSWatcher } from 'node:fs';
import { posix } from 'node:path';

/** Watches folders one by one, since a recursive watch would descend into node_modules. */
export class Watcher {
  #watchers: FSWatcher[] = [];

  constructor(private readonly onChange: (path: string) => void) {}

  /** Watches `folders` without their subfolders, and `trees` with all subfolders that are not `ignored`. */
  watch(folders: readonly string[], trees: readonly string[], ignored: readonly string[]): void {
    const wanted = new Set(trees);
    for (const folder of wanted) {
      for (const name of subfoldersOf(folder))
        if (!ignored.includes(posix.join(folder, name))) wanted.add(posix.join(folder, name));
    }
    for (const folder of folders) wanted.add(folder);
    // A folder that was deleted and recreated needs a new watcher, so all are replaced. The old ones close last, to miss no
    // event.
    const old = this.#watchers;
    this.#watchers = [];
    for (const folder of wanted) this.#add(folder);
    for (const watcher of old) watcher.close();
  }

  close(): void {
    this.watch([], [], []);
  }

  #add(folder: string): void {
    try {
      const watcher = watch(folder, (_event, name) => this.onChange(posix.join(folder, name ?? '')));
      watcher.on('error', () => this.onChange(folder));
      this.#watchers.push(watcher);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }
}

function subfoldersOf(folder: string): string[] {
  try {
    const entries = readdirSync(folder, { withFileTypes: true });
    return entries
      .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules' && !entry.name.startsWith('.'))
      .map(({ name }) => name);
  } catch {
    // The folder was deleted after it was listed.
    return [];
  }
}
