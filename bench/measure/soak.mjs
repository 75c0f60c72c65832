import { setTimeout as sleep } from 'node:timers/promises';
import { prewire } from '../apps/prewire.mjs';
import { compile, writeProject } from '../apps/project.mjs';
import { sendMixed } from './mixed-load.mjs';
import { withServers } from './server.mjs';

/**
 * Builds an application, sends it rounds of a mix of requests, and returns its `/state` after each. It fails if anything
 * stays open. `afterwards` runs while the application is still up.
 */
export async function soak({ name, sources, mix, requestsPerRound }, rounds, afterwards = () => undefined) {
  const folder = writeProject(name, prewire.compilerOptions, sources);
  await compile(folder, prewire.compiler);
  return withServers([{ label: prewire.label, folder, nodeFlags: ['--expose-gc'] }], async ([server]) => {
    const states = [];
    for (let round = 0; round < rounds; round++) {
      await sendMixed(server.url, mix, round * requestsPerRound, requestsPerRound);
      states.push(await settledState(server));
    }
    await afterwards(states.at(-1));
    return states;
  });
}

export function heapFigure(title, states, requestsPerRound) {
  const requestsBy = (round) => `${((round + 1) * requestsPerRound).toLocaleString('en')} requests`;
  const samples = Object.fromEntries(states.map(({ heapBytes }, round) => [requestsBy(round), [heapBytes / 2 ** 20]]));
  return { title, unit: 'MiB', samples };
}

/** The first round is the warm-up. */
export function checkFlatHeap(states, mostGrowthBytes) {
  const growth = states.at(-1).heapBytes - states[0].heapBytes;
  if (growth > mostGrowthBytes) throw new Error(`The heap has grown by ${growth} bytes since the warm-up.`);
}

/** The server learns a moment later that a client has left. */
async function settledState(server) {
  for (let attempt = 1; ; attempt++) {
    await sleep(200);
    const state = JSON.parse((await server.send({ method: 'GET', path: '/state' })).text);
    const { unhandledRejections } = state.counts;
    if (unhandledRejections > 0) throw new Error(`There were ${unhandledRejections} unhandled rejections.`);
    if (Object.values(state.open).every((count) => count === 0)) return state;
    if (attempt === 25) throw new Error(`These are still open: ${JSON.stringify(state.open)}.`);
  }
}
