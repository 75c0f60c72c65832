import { prewire } from '../apps/prewire.mjs';
import { compile, writeProject } from '../apps/project.mjs';
import { describeSize, listResources } from '../apps/resources.mjs';
import { measureBuild } from '../measure/command.mjs';
import { interleave } from '../measure/interleave.mjs';

export const defaultRounds = 5;

export async function* run({ controllers, rounds }) {
  const resources = listResources(controllers);
  const folder = writeProject(`command-${controllers}`, prewire.compilerOptions, prewire.sources(resources));

  const tsc = { label: 'tsc', measure: () => compile(folder, 'tsc', 'dist-tsc') };
  const checked = { label: 'prewire build', measure: () => measureBuild(folder) };
  const unchecked = { label: 'prewire build --no-check', measure: () => measureBuild(folder, '--no-check') };
  const { cpuMs, clockMs } = await interleave([tsc, checked, unchecked], rounds, ({ measure }) => measure());

  yield {
    title: `CPU of the command: ${describeSize(controllers)}`,
    unit: 'ms',
    samples: cpuMs,
    ratios: [
      { of: checked.label, to: tsc.label, target: 1 },
      { of: unchecked.label, to: tsc.label, target: 0.6 },
    ],
  };
  // V8 compiles and collects on other threads, so with cores to spare, less CPU need not mean a shorter wait.
  yield {
    title: `The same builds by the clock: ${describeSize(controllers)}`,
    unit: 'ms',
    samples: Object.fromEntries([tsc, checked, unchecked].map(({ label }) => [label, clockMs[label]])),
    ratios: [checked, unchecked].map(({ label }) => ({ of: label, to: tsc.label })),
  };
}
