import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const wrapper = join(import.meta.dirname, '../../examples/realworld/test/support/with-postgres');

/** Runs `work` with a client of a new PostgreSQL server on loopback. Servers that it starts find that in DATABASE_URL. */
export async function withPostgres(work) {
  // It is among the peers, which are installed after the suites are loaded.
  const { Client } = await import('pg');
  // The wrapper keeps its server until its input ends.
  const child = spawn(wrapper, ['sh', '-c', 'printenv DATABASE_URL && cat'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), exited.then(() => [])]);
  if (!url) throw new Error('PostgreSQL did not start.');
  process.env.DATABASE_URL = url;
  const database = new Client({ connectionString: url });
  try {
    await database.connect();
    return await work(database);
  } finally {
    await database.end();
    child.stdin.end();
    await exited;
  }
}
