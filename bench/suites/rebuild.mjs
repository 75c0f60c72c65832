import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { nest } from '../apps/nest.mjs';
import { prewire } from '../apps/prewire.mjs';
import { writeProject } from '../apps/project.mjs';
import { describeSize, listResources } from '../apps/resources.mjs';
import { benchFolder, modulesFolder } from '../folders.mjs';
import { command, measureBuild } from '../measure/command.mjs';
import { interleave } from '../measure/interleave.mjs';
import { measureEdits } from '../measure/rebuilds.mjs';
import { median } from '../report/statistics.mjs';

export const defaultRounds = 5;

const EDITS = 5;
const SHARING = 50;
const EDITS_FOR_HEAP = 200;
/** One program that stayed in memory would pass this. */
const MOST_GROWTH_MIB = 10;

const CONTROLLER = 'src/item0/item0.controller.ts';

/** It changes a route, so that the generated modules change as well as the file's own output. */
const routeEdits = (decorator) =>
  Array(EDITS).fill({
    path: CONTROLLER,
    edit: (text, count) => text.replace(`@${decorator}()`, `@${decorator}('/all-${count}')`),
    url: (count) => `/item0/all-${count}`,
  });

const typeEdits = Array(EDITS).fill({
  path: 'src/origin.ts',
  edit: (text, count) => text.replace('country', `country${count}`),
  url: () => '/item1',
});

/** The bodies of the first resources get a field of one shared type. */
function sourcesOf(contender, resources) {
  const sources = { ...contender.sources(resources), 'origin.ts': 'export interface Origin {\n  country: string;\n}' };
  for (const { name } of resources.slice(0, SHARING)) {
    const path = `${name}/${name}.ts`;
    sources[path] =
      `import type { Origin } from '../origin.js';\n${sources[path].replace('  tags: string[];', '$&\n  origin?: Origin;')}`;
  }
  return sources;
}

export async function* run({ controllers, rounds }) {
  const resources = listResources(controllers);
  const [ours, theirs] = [prewire, nest].map((one) =>
    writeProject(`rebuild-${one.id}-${controllers}`, one.compilerOptions, sourcesOf(one, resources)),
  );
  const medianOf = (costs, metric) => median(costs.map((cost) => cost[metric]));

  const cold = { label: 'prewire build', measure: () => measureBuild(ours) };
  const [first, ofType] = [[], []];
  const dev = {
    label: 'prewire dev',
    async measure() {
      const costs = await measureEdits(ours, [command, 'dev'], [...routeEdits('GetMapping'), ...typeEdits]);
      const ofRoute = costs.slice(0, EDITS);
      first.push(costs[0].cpuMs);
      ofType.push(medianOf(costs.slice(EDITS), 'cpuMs'));
      return { cpuMs: medianOf(ofRoute, 'cpuMs'), clockMs: medianOf(ofRoute, 'clockMs') };
    },
  };
  const nestWatch = {
    label: 'nest start --watch',
    async measure() {
      const args = [
        join(modulesFolder, '@nestjs/cli/bin/nest.js'),
        'start',
        '--watch',
        '--preserveWatchOutput',
        '--path',
        'tsconfig.json',
      ];
      const costs = await measureEdits(theirs, args, routeEdits('Get'));
      return { cpuMs: medianOf(costs, 'cpuMs'), clockMs: medianOf(costs, 'clockMs') };
    },
  };
  const { cpuMs, clockMs } = await interleave([cold, dev, nestWatch], rounds, ({ measure }) => measure());

  const [controller, shared] = ['an edit to a controller', `a type of ${SHARING} controllers`];
  yield {
    title: `CPU of a rebuild under prewire dev: ${describeSize(controllers)}`,
    unit: 'ms',
    samples: {
      [cold.label]: cpuMs[cold.label],
      [controller]: cpuMs[dev.label],
      'the first such edit': first,
      [shared]: ofType,
    },
    ratios: [
      { of: controller, to: cold.label, target: 0.15 },
      { of: 'the first such edit', to: cold.label },
      { of: shared, to: cold.label },
    ],
  };
  yield {
    title: 'From saving a controller to the first new answer',
    unit: 'ms',
    samples: Object.fromEntries([dev, nestWatch].map(({ label }) => [label, clockMs[label]])),
    ratios: [{ of: dev.label, to: nestWatch.label }],
  };

  const script = ['--expose-gc', join(benchFolder, 'measure/rebuild-heap.mjs'), CONTROLLER, String(EDITS_FOR_HEAP)];
  const heaps = JSON.parse(execFileSync(process.execPath, script, { cwd: ours, encoding: 'utf8' }));
  const [early, late] = [heaps[0], heaps.at(-1)];
  yield {
    title: 'Heap of the compiler after a forced collection',
    unit: 'MiB',
    samples: { 'after 20 edits': [early], [`after ${EDITS_FOR_HEAP} edits`]: [late] },
  };
  if (late - early > MOST_GROWTH_MIB) throw new Error(`The heap has grown: ${heaps.map(Math.round).join(', ')} MiB.`);
}
