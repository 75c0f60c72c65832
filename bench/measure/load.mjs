import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { interleave } from './interleave.mjs';
import { runTool } from './tool.mjs';

const script = join(import.meta.dirname, 'load.lua');
const CONNECTIONS = 32;
// Many short rounds, because the closer in time the contenders run, the more alike the machine is for them.
const SECONDS_PER_ROUND = 1;
// V8 optimises the last of a route's functions after about 2,400 calls. Load goes to all routes alike, so it does that for all
// at once, and a round that falls in such a wave costs any contender twice as much.
const WARM_UP_REQUESTS_PER_CONTROLLER = 3000;
const MIN_WARM_UP_REQUESTS = 20_000;
const MAX_WARM_UP_SECONDS = 1800;

/** Server CPU per request, and latency, under load that rotates over `requestFor` each of a server's resources. */
export async function measureRequests(servers, requestFor, rounds) {
  const warmUpMicroseconds = await warmUp(servers, requestFor);
  const measure = async (server) => {
    const before = await server.usage();
    const { answered, p99Microseconds } = await applyLoad(server, requestFor, SECONDS_PER_ROUND);
    const after = await server.usage();
    return { cpuMicroseconds: ((after.cpuMs - before.cpuMs) * 1000) / answered, p99Ms: p99Microseconds / 1000 };
  };
  return { warmUpMicroseconds, ...(await interleave(servers, rounds, measure)) };
}

/**
 * By count, since V8 optimises by count: in a fixed time, the slowest server would also be left the coldest. Each second goes
 * to the server that is furthest behind, since V8 throws away the optimised code of one that sits idle for long. Returns each
 * server's CPU per request meanwhile.
 */
export async function warmUp(servers, requestFor, perController = WARM_UP_REQUESTS_PER_CONTROLLER) {
  const states = [];
  for (const server of servers) {
    const wanted = Math.max(server.resources.length * perController, MIN_WARM_UP_REQUESTS);
    states.push({ server, wanted, answered: 0, before: await server.usage() });
  }
  const progress = ({ answered, wanted }) => answered / wanted;
  for (let second = 0; states.some((state) => progress(state) < 1); second++) {
    const [behind] = states.toSorted((a, b) => progress(a) - progress(b));
    if (second === MAX_WARM_UP_SECONDS) throw new Error(`${behind.server.label} is not warm after ${second} seconds.`);
    behind.answered += (await applyLoad(behind.server, requestFor, 1)).answered;
  }

  const microseconds = {};
  for (const { server, answered, before } of states) {
    const after = await server.usage();
    microseconds[server.label] = [((after.cpuMs - before.cpuMs) * 1000) / answered];
  }
  return microseconds;
}

/** Returns wrk's report. Every answer is a success, or else every one is the error that the requests expect. */
export async function applyLoad(server, requestFor, seconds) {
  const file = join(server.folder, 'load.tsv');
  const requests = server.resources.map(requestFor);
  writeFileSync(
    file,
    requests
      .map(({ method, path, origin, authorization, body }) =>
        [method, path, origin, authorization, JSON.stringify(body)].join('\t'),
      )
      .join('\n'),
  );

  const output = await runTool('wrk', '-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-s', script, server.url, '--', file);
  const report = JSON.parse(output.trim().split('\n').at(-1));
  const { answered, refused, lost } = report;
  const isAsExpected = refused === (requests[0].status >= 400 ? answered : 0);
  if (lost > 0 || answered === 0 || !isAsExpected) throw new Error(`${server.label} failed under load:\n${output}`);
  return report;
}
