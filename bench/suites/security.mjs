import { buildContenders, peerRatios, TUNED_FASTIFY, withTunedFastify } from '../apps/application.mjs';
import { fastify } from '../apps/fastify.mjs';
import { nest } from '../apps/nest.mjs';
import { prewire } from '../apps/prewire.mjs';
import { AUDIENCE, ISSUER, SECRET, securedContenders, UNCACHED } from '../apps/secured.mjs';
import { measureRequests } from '../measure/load.mjs';
import { withServers } from '../measure/server.mjs';

export const defaultRounds = 15;

const request = (authorization) => ({ method: 'GET', path: '/reports/42', authorization });

async function bearer(claims, secret = SECRET) {
  // The peers are installed only once this module has been loaded.
  const { SignJWT } = await import('jose');
  const exp = Math.floor(Date.now() / 1000) + 3600;
  const token = new SignJWT({ sub: 'ada', roles: ['admin'], iss: ISSUER, aud: AUDIENCE, exp, ...claims });
  return `Bearer ${await token.setProtectedHeader({ alg: 'HS256' }).sign(Buffer.from(secret))}`;
}

/** A server that skipped a check would win by doing less. */
async function checkGuards(server) {
  const cases = [
    [200, await bearer({})],
    [403, await bearer({ roles: ['user'] })],
    [401, undefined],
    [401, await bearer({}, `not ${SECRET}`)],
    ...(await Promise.all([{ exp: 1 }, { exp: undefined }, { iss: 'a' }, { aud: 'a' }].map((one) => bearer(one)))).map(
      (token) => [401, token],
    ),
  ];
  for (const [expected, authorization] of cases) {
    const { status, text } = await server.send(request(authorization));
    if (status !== expected || (status === 200 && text !== '{"id":42,"reader":"ada"}'))
      throw new Error(`${server.label} answered ${status} ${text}, where a ${expected} is right.`);
  }
}

export async function* run({ rounds }) {
  const applications = withTunedFastify(await buildContenders(1, securedContenders));
  const signedIn = request(await bearer({}));
  const samples = await withServers(applications, async (servers) => {
    for (const server of servers) await checkGuards(server);
    return measureRequests(servers, () => signedIn, rounds);
  });
  yield {
    title: 'Server CPU per GET with a JWT and a role',
    unit: 'µs',
    samples: samples.cpuMicroseconds,
    ratios: [
      ...peerRatios({ fastify: 1.1 }),
      { of: prewire.label, to: TUNED_FASTIFY },
      { of: UNCACHED, to: nest.label },
      { of: UNCACHED, to: fastify.label, target: 1.1 },
    ],
  };
}
