import { deepStrictEqual } from 'node:assert';
import { buildContenders, peerRatios, TUNED_FASTIFY, withTunedFastify } from '../apps/application.mjs';
import { prewire } from '../apps/prewire.mjs';
import { SCHEMA, transactionalContenders } from '../apps/transactions.mjs';
import { measureRequests } from '../measure/load.mjs';
import { withPostgres } from '../measure/postgres.mjs';
import { withServers } from '../measure/server.mjs';

export const defaultRounds = 15;

const order = (customer) => ({ method: 'POST', path: `/orders/${customer}` });

export async function* run({ rounds }) {
  const applications = withTunedFastify(await buildContenders(1, transactionalContenders));
  const samples = await withPostgres(async (database) => {
    await database.query(SCHEMA);
    await withServers(applications, (servers) => checkSameWrites(servers, database));
    return withServers(applications, (servers) => measureRequests(servers, () => order(7), rounds));
  });
  yield {
    title: 'Server CPU per transaction of two statements',
    unit: 'µs',
    samples: samples.cpuMicroseconds,
    ratios: [...peerRatios({ fastify: 1.15 }), { of: prewire.label, to: TUNED_FASTIFY }],
  };
}

/** A server that used no transaction would keep the order whose line fails. */
async function checkSameWrites(servers, database) {
  for (const { label, send } of servers) {
    const [placed, failed, invalid] = [await send(order(7)), await send(order(0)), await send(order('x'))];
    const { rows } = await database.query('DELETE FROM orders RETURNING customer');
    deepStrictEqual(
      { label, text: placed.text, statuses: [placed.status, failed.status, invalid.status], rows },
      { label, text: '{"customer":7}', statuses: [200, 500, 400], rows: [{ customer: 7 }] },
    );
  }
}
