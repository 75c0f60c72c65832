// Starts PostgreSQL and Redis for one run of test/servers/, and sets DATABASE_URL and REDIS_URL to them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const WRAPPERS = {
  DATABASE_URL: join(import.meta.dirname, '../../../examples/realworld/test/support/with-postgres'),
  REDIS_URL: join(import.meta.dirname, 'with-redis'),
};

/** The wrapper keeps its server until its input ends, so the server also goes away when Vitest is killed. */
async function start(variable, wrapper) {
  const child = spawn(wrapper, ['sh', '-c', `printenv ${variable} && cat`], { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited.then(() => [])]);
  if (!url) throw new Error(`${wrapper} could not start its server.`);
  process.env[variable] = url;
  return async () => {
    child.stdin.end();
    await exited;
  };
}

export default async function setup() {
  const stops = await Promise.all(Object.entries(WRAPPERS).map(([variable, wrapper]) => start(variable, wrapper)));
  return async () => void (await Promise.all(stops.map((stop) => stop())));
}
