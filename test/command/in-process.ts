import { join } from 'node:path';
import { load } from '../support/build.js';
import type { Project } from '../support/project.js';

const { Builder } = load('../../dist/integration/hosts/build/builder.js');
const { toPlain } = load('../../dist/integration/hosts/build/diagnostics.js');

/** What `prewire build` does, without the start of a process. Each call builds again, and gives the diagnostics' codes. */
export function builderOf({ folder }: Project, checksTypes = true) {
  const builder = new Builder(join(folder, 'tsconfig.json'), { checksTypes, isWatched: true });
  return () => builder.build().diagnostics.map((diagnostic) => toPlain(diagnostic).code);
}
