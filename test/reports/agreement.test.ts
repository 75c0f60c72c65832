// What `prewire routes METHOD URL` foretells must be what the server then does, for the requests of the routing corpus.
import { expect, test } from 'vitest';
import { readCorpus } from '../spring/corpus.js';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';
import { reportData, contextOf } from './subject.js';

const { explainRequest } = reportData('request');

/** CORS is left out, since it refuses requests after the point at which the report ends. */
function sourceOf({ controllers, interceptors = [] }) {
  const mapped = (mapping) => `@RequestMapping(${JSON.stringify(mapping)})`;
  const handler = (owner, { name, mapping = {} }) =>
    `${mapped(mapping)} @ResponseStatus(200) ${name}(): void { trace.push('${owner}.${name}'); }`;
  return [
    'export const trace: string[] = [];',
    ...controllers.map(
      ({ name, mapping, handlers }) => `@RestController ${mapping ? mapped(mapping) : ''}
        export class ${name} { ${handlers.map((one) => handler(name, one)).join('\n')} }`,
    ),
    ...interceptors.map(
      ({ include, exclude }, index) => `@Interceptor(${JSON.stringify({ include, exclude })}) @Order(${index})
        export class Guard${index} implements HandlerInterceptor { preHandle() { trace.push('guard${index}'); return true; } }`,
    ),
  ].join('\n');
}

// Each table is a build. To play them all, and not every tenth, set ROUTING_CORPUS=test/spring/routing.jsonl.
const tables = readCorpus('routing.jsonl', 'ROUTING_CORPUS')
  .filter((table) => table.build === 'ok' && table.requests)
  .filter((_, index) => process.env.ROUTING_CORPUS || index % 10 === 0);

test.for(tables)('$id', async (table) => {
  const project = build(sourceOf(table), { entry: table.options });
  const subject = contextOf(project, table.options);
  const call = await serve(project);
  const { trace } = project.module();
  for (const { method, url, headers: written = {}, body } of table.requests) {
    const headers = Object.fromEntries(Object.entries(written).map(([name, value]) => [name.toLowerCase(), value]));
    trace.length = 0;
    const response = await call(`${method} ${url}`, { headers, body });
    const { outcomes, candidates } = explainRequest(subject, { method, url, headers });
    const [{ kind, handler, status = 200, allow, interceptors = [] }] = outcomes;
    const line = `${method} ${url} ${JSON.stringify(headers)}`;

    expect.soft(outcomes, line).toHaveLength(1);
    expect.soft({ status, trace: [...interceptors.map(({ name }) => name), handler].filter(Boolean) }, line).toEqual({
      status: response.status,
      trace,
    });
    if (kind === 'options') expect.soft(allow, line).toBe(response.headers.allow);
    if (kind !== 'handler') continue;
    const unbeaten = candidates.filter(({ verdict }) => verdict !== 'fails' && verdict !== 'loses');
    expect.soft(unbeaten, line).toMatchObject([{ handler, verdict: 'wins' }]);
  }
  await call.app.close();
});
