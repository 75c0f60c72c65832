// The only file of the benchmarks that reaches behind Prewire's public API.
import { getById } from '../apps/requests.mjs';
import { routesOf } from '../apps/resources.mjs';

const LOOKUPS_PER_ROUND = 200_000;

/** Builds and warms up a registry of the resources' routes. The function it returns measures a round of lookups. */
export async function prepareLookups(resources) {
  // Not static imports, since the run itself installs Prewire.
  const { Question } = await import('prewire/internal/mapping/request-info');
  const { Registry, choose } = await import('prewire/internal/mapping/registry');
  const { readPath } = await import('prewire/internal/mapping/request-path');

  const mappings = resources.flatMap(routesOf).map(({ method, pattern }) => ({ methods: [method], paths: [pattern] }));
  const registry = new Registry(mappings, {});
  const urls = resources.map((resource) => getById(resource).path);
  const headers = {};

  function measure() {
    const before = process.cpuUsage();
    for (let count = 0; count < LOOKUPS_PER_ROUND; count++) {
      const url = urls[count % urls.length];
      const path = readPath(url);
      const choice = choose(registry.candidates(path), path, new Question('GET', url, headers));
      if (!choice) throw new Error(`The registry has no mapping for GET ${url}.`);
    }
    const { user, system } = process.cpuUsage(before);
    return { cpuNanoseconds: ((user + system) * 1000) / LOOKUPS_PER_ROUND };
  }

  measure();
  return measure;
}
