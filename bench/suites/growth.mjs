import { manyProfilesSources } from '../apps/many-profiles.mjs';
import { prewire } from '../apps/prewire.mjs';
import { writeProject } from '../apps/project.mjs';
import { intersectionSources, literalUnionSources, templateLiteralSources } from '../apps/wide-types.mjs';
import { measureBuild } from '../measure/command.mjs';
import { interleave } from '../measure/interleave.mjs';

export const defaultRounds = 3;

/** Each case has a small size, and a large one that is about ten times that. */
const CASES = [
  {
    name: 'profiles, and as many conditional consumers',
    unit: 'profiles',
    sizes: [60, 600],
    sources: manyProfilesSources,
  },
  { name: 'a union of literals', unit: 'members', sizes: [500, 5000], sources: literalUnionSources },
  { name: 'a template literal type', unit: 'members', sizes: [1000, 10_000], sources: templateLiteralSources },
  // Sizes are powers of two here, so the step is eightfold.
  {
    name: 'an intersection of two-way unions',
    unit: 'members',
    sizes: [128, 1024],
    sources: (members) => intersectionSources(Math.log2(members)),
  },
];

export async function* run({ rounds }) {
  for (const { name, unit, sizes, sources } of CASES) {
    const [small, large] = sizes.map((size) => ({
      label: `${size.toLocaleString('en')} ${unit}`,
      folder: writeProject(`growth-${size}`, prewire.compilerOptions, sources(size)),
    }));
    const { cpuMs } = await interleave([small, large], rounds, ({ folder }) => measureBuild(folder));
    yield {
      title: `CPU of a clean build: ${name}`,
      unit: 'ms',
      samples: cpuMs,
      ratios: [{ of: large.label, to: small.label, target: 12 }],
    };
  }
}
