import { soakSources } from '../apps/soak.mjs';
import { abandoned, abortedUpload, answered } from '../measure/mixed-load.mjs';
import { checkFlatHeap, heapFigure, soak } from '../measure/soak.mjs';

export const defaultRounds = 10;

const REQUESTS_PER_ROUND = 50_000;
/** A leak of 8 bytes a request would pass this over the default rounds. */
const MOST_GROWTH_BYTES = 2 * 2 ** 20;

const JSON_TYPE = 'application/json';
const FORM_TYPE = 'multipart/form-data; boundary=b';
const FORM_START = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\ncontent';

const MIX = [
  [25, answered(200, 'GET', '/plain/#')],
  [30, answered(200, 'GET', '/work/items/#')],
  [15, answered(200, 'POST', '/work/items', JSON_TYPE, '{"name":"a"}')],
  [2, answered(200, 'POST', '/work/form', FORM_TYPE, `${FORM_START}\r\n--b--\r\n`)],
  [2, answered(200, 'POST', '/work/stream', 'text/plain', 'content')],
  [4, answered(400, 'POST', '/work/items', JSON_TYPE, '{"name":')],
  [3, answered(400, 'GET', '/work/items/x#')],
  [3, answered(403, 'GET', '/work/refused')],
  [3, answered(404, 'GET', '/nothing/#')],
  [2, answered(405, 'DELETE', '/work/items/#')],
  [3, answered(409, 'GET', '/work/conflict')],
  [3, answered(500, 'GET', '/work/broken')],
  [1, abortedUpload('/work/items', JSON_TYPE, '{"name":"')],
  [1, abortedUpload('/work/form', FORM_TYPE, FORM_START)],
  [1, abortedUpload('/work/stream', 'text/plain', 'content')],
  [1, abandoned('/work/download')],
  [1, abandoned('/work/events')],
];

export async function* run({ rounds }) {
  const states = await soak(
    { name: 'soak', sources: soakSources, mix: MIX, requestsPerRound: REQUESTS_PER_ROUND },
    rounds,
  );
  yield heapFigure('Heap after a forced collection, under mixed requests', states, REQUESTS_PER_ROUND);
  const { counts } = states.at(-1);
  yield {
    title: 'Opened, and all closed again',
    unit: 'times',
    samples: { 'Request beans': [counts.beans], Streams: [counts.streams], Interceptors: [counts.intercepted] },
  };
  checkFlatHeap(states, MOST_GROWTH_BYTES);
}
