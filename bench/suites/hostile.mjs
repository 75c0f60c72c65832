import { request as httpRequest } from 'node:http';
import { inputs } from '../apps/hostile-inputs.mjs';
import { FULL_SIZES, hostileSources, requestFor } from '../apps/hostile.mjs';
import { prewire } from '../apps/prewire.mjs';
import { compile, writeProject } from '../apps/project.mjs';
import { interleave } from '../measure/interleave.mjs';
import { withServers } from '../measure/server.mjs';
import { median } from '../report/statistics.mjs';

export const defaultRounds = 3;

const MIB = 2 ** 20;
const BOUND = { label: 'The bound', msPerMib: 1000 };
const HEAP_FLAGS = ['--max-old-space-size=192'];
/** One query is too short to be timed. */
const QUERIES_PER_ROUND = 30;

/** For an interceptor that looks at `request.body`, a form or an upload is also spelled as JSON would be. */
const GROUPS = [
  ...Object.keys(FULL_SIZES).map((source) => ({ title: source, source, headers: {} })),
  ...['Form', 'Multipart'].map((source) => ({
    title: `${source}, seen by a guard`,
    source,
    headers: { 'x-guarded': '1' },
  })),
];

export async function* run({ rounds }) {
  const folder = writeProject('hostile', prewire.compilerOptions, hostileSources);
  await compile(folder, prewire.compiler);

  for (const { title, source, headers } of GROUPS) {
    const cpu = {};
    const growth = {};
    for (const input of inputs.filter((one) => one.source === source)) {
      const { cpuMs, size } = await measure(folder, input, headers, rounds);
      cpu[input.label] = cpuMs.full.map((ms) => (ms * MIB) / size);
      growth[input.label] = cpuMs.full.map((ms, round) => ms / cpuMs.tenth[round]);
    }
    const [worst] = Object.keys(cpu).sort((a, b) => median(cpu[b]) - median(cpu[a]));
    yield {
      title: `${title}: server CPU per MiB of hostile input, with a heap of 192 MB`,
      unit: 'ms',
      samples: { ...cpu, [BOUND.label]: Array(rounds).fill(BOUND.msPerMib) },
      ratios: [{ of: worst, to: BOUND.label, target: 1 }],
    };
    yield { title: `${title}: growth of that CPU at ten times the size`, unit: 'times', samples: growth };
  }
}

/** Each input has a new server, so that one that runs out of memory fails the suite under that input's name. */
function measure(folder, input, headers, rounds) {
  const label = `${input.source}, ${input.label}`;
  const full = { label: 'full', ...requestFor(input, FULL_SIZES[input.source], headers) };
  const tenth = { label: 'tenth', ...requestFor(input, FULL_SIZES[input.source] / 10, headers) };
  const count = input.source === 'Query' ? QUERIES_PER_ROUND : 1;

  return withServers([{ label, folder, nodeFlags: HEAP_FLAGS }], async ([server]) => {
    // What any first request costs is no part of the input's.
    await post(server, tenth);
    const samples = await interleave([tenth, full], rounds, async (request) => {
      const before = await server.usage();
      for (let sent = 0; sent < count; sent++) {
        const status = await post(server, request);
        if (request === full ? status !== input.status : status >= 500)
          throw new Error(`${label}: answered ${status}.`);
      }
      return { cpuMs: ((await server.usage()).cpuMs - before.cpuMs) / count };
    });
    return { size: full.size, ...samples };
  });
}

/** A server that refuses an upload early closes the connection under it, and the reset can overtake the 413. */
function post({ url, label }, { path, headers, body }) {
  return new Promise((resolve, reject) => {
    httpRequest(url + path, { method: 'POST', headers, agent: false }, (response) => {
      response.resume().on('close', () => resolve(response.statusCode));
    })
      .on('error', (cause) =>
        cause.syscall === 'write' ? resolve(413) : reject(new Error(`${label}: no answer.`, { cause })),
      )
      .end(body);
  });
}
