import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { getById } from '../apps/requests.mjs';
import { spawnProbed } from './process.mjs';

/** Runs `work` with a server for each application, and stops them whatever happens. */
export async function withServers(applications, work) {
  const servers = [];
  try {
    for (const application of applications) servers.push(await startServer(application));
    return await work(servers);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
}

/** What a new process has used by the time of its first answer. Work put off until a first request counts too. */
export function measureStart(application) {
  return withServers([application], async ([server]) => {
    const { status } = await server.send(getById(application.resources.at(-1)));
    if (status !== 200) throw new Error(`${application.label} answered its first request with ${status}.`);
    return server.usage();
  });
}

/** An application prints its URL once it listens. Polling the port instead would take CPU from it as it starts. */
async function startServer(application) {
  const { folder, nodeFlags = [], launcher } = application;
  const child = spawnProbed(folder, [...nodeFlags, 'dist/main.js'], launcher);
  const closed = once(child, 'close');
  const nextOutput = lineReader(child.stdout, application.label);
  const nextReport = lineReader(child.stdio[3], application.label);
  const url = await nextOutput();
  return {
    ...application,
    url,
    pid: child.pid,
    send: (request) => send(url, request),
    async usage() {
      child.kill('SIGUSR2');
      return JSON.parse(await nextReport());
    },
    async stop() {
      child.kill();
      await closed;
    },
  };
}

function lineReader(input, label) {
  const lines = createInterface({ input })[Symbol.asyncIterator]();
  return async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`The server of ${label} ended unexpectedly.`);
    return value;
  };
}

async function send(url, { method, path, body, origin, authorization }) {
  const response = await fetch(url + path, {
    method,
    headers: {
      ...(body && { 'content-type': 'application/json' }),
      ...(origin && { origin }),
      ...(authorization && { authorization }),
    },
    body: body && JSON.stringify(body),
  });
  const { status, headers } = response;
  return { status, headers, type: headers.get('content-type'), text: await response.text() };
}
