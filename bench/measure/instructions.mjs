import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { applyLoad, warmUp } from './load.mjs';
import { withServers } from './server.mjs';
import { runTool } from './tool.mjs';

const SECONDS_PER_ROUND = 4;
/** Fewer than usual, since V8 optimises on other threads, which are not counted. */
const WARM_UP_REQUESTS_PER_CONTROLLER = 1000;

/** The instructions that a server's main thread runs per request, outside the kernel, in each of several rounds. */
export async function countInstructions(application, requestFor, rounds) {
  await runTool('callgrind_control', '--version');
  const profile = join(application.folder, 'callgrind.out');
  const launcher = [
    'valgrind',
    '--quiet',
    '--tool=callgrind',
    // It runs one thread at a time, and V8's optimiser must get its turn.
    '--fair-sched=yes',
    '--instr-atstart=no',
    '--separate-threads=yes',
    `--callgrind-out-file=${profile}`,
  ];

  return withServers([{ ...application, launcher }], async ([server]) => {
    const control = (option) => runTool('callgrind_control', option, String(server.pid));
    // Valgrind may take longer over the first request than a round of load lasts.
    await server.send(requestFor(server.resources[0]));
    await warmUp([server], requestFor, WARM_UP_REQUESTS_PER_CONTROLLER);
    await control('--instr=on');
    // Valgrind now translates all the code afresh, and serves few requests meanwhile.
    await applyLoad(server, requestFor, SECONDS_PER_ROUND);
    const counts = [];
    for (let round = 1; round <= rounds; round++) {
      await control('--zero');
      const { answered } = await applyLoad(server, requestFor, SECONDS_PER_ROUND);
      await control('--dump');
      const dump = `${profile}.${round}-01`;
      counts.push(Number(/^totals: (\d+)/m.exec(readFileSync(dump, 'utf8'))[1]) / answered);
      rmSync(dump);
    }
    return counts;
  });
}
