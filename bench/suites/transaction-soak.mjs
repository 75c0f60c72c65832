import { deepStrictEqual } from 'node:assert';
import { SCHEMA, sources } from '../apps/transaction-soak.mjs';
import { answered, leftEarly } from '../measure/mixed-load.mjs';
import { withPostgres } from '../measure/postgres.mjs';
import { checkFlatHeap, heapFigure, soak } from '../measure/soak.mjs';

export const defaultRounds = 5;

const REQUESTS_PER_ROUND = 20_000;
/** A leak of 14 bytes a request would pass this over the default rounds. */
const MOST_GROWTH_BYTES = 2 ** 20;

const MIX = [
  [50, answered(204, 'POST', '/commit/#')],
  [20, answered(409, 'POST', '/throw/#')],
  [10, answered(500, 'POST', '/caught/#')],
  [10, answered(204, 'POST', '/savepoints/#')],
  [5, leftEarly('/left/kept/#')],
  [5, leftEarly('/left/undone/#')],
];

export async function* run({ rounds }) {
  const plan = { name: 'transaction-soak', sources, mix: MIX, requestsPerRound: REQUESTS_PER_ROUND };
  const states = await withPostgres(async (database) => {
    await database.query(SCHEMA);
    return soak(plan, rounds, ({ counts }) => checkDatabase(database, counts));
  });
  yield heapFigure('Heap after a forced collection, under commits and rollbacks', states, REQUESTS_PER_ROUND);
  const { kept, undone } = states.at(-1).counts;
  yield {
    title: 'Writes, with every connection back in the pool',
    unit: 'rows',
    samples: { Committed: [kept], 'Rolled back': [undone] },
  };
  checkFlatHeap(states, MOST_GROWTH_BYTES);
}

async function checkDatabase(database, { kept }) {
  const writes = await database.query('SELECT fate, count(*)::int FROM writes GROUP BY fate');
  deepStrictEqual(writes.rows, [{ fate: 'kept', count: kept }]);
  const open = await database.query("SELECT query FROM pg_stat_activity WHERE state LIKE 'idle in transaction%'");
  deepStrictEqual(open.rows, []);
}
