import { advisedBeans, advisedServices } from '../apps/advised.mjs';
import { buildContenders } from '../apps/application.mjs';
import { prewire } from '../apps/prewire.mjs';
import { getById } from '../apps/requests.mjs';
import { describeSize } from '../apps/resources.mjs';
import { checkSameAnswers } from '../measure/answers.mjs';
import { countInstructions } from '../measure/instructions.mjs';
import { interleave } from '../measure/interleave.mjs';
import { measureStart, withServers } from '../measure/server.mjs';

export const defaultRounds = 3;

/** The CPU of a start varies far more than a count of instructions. */
const STARTS_PER_ROUND = 7;

export async function* run({ controllers, rounds }) {
  const started = await buildContenders(controllers, [prewire, advisedBeans]);
  await withServers(started, checkSameAnswers);
  yield {
    title: `CPU from spawn to first answer: ${describeSize(controllers)}`,
    unit: 'ms',
    samples: (await interleave(started, rounds * STARTS_PER_ROUND, measureStart)).cpuMs,
    ratios: [{ of: advisedBeans.label, to: prewire.label, target: 1.1 }],
  };

  // Under Valgrind, the full size would take many minutes to warm up.
  const size = Math.ceil(controllers / 10);
  const loaded = await buildContenders(size, [prewire, advisedServices]);
  await withServers(loaded, checkSameAnswers);
  const samples = {};
  for (const application of loaded) samples[application.label] = await countInstructions(application, getById, rounds);
  yield {
    title: `Instructions per GET by id: ${describeSize(size)}`,
    unit: 'instr.',
    samples,
    ratios: [{ of: advisedServices.label, to: prewire.label, target: 1.03 }],
  };
}
