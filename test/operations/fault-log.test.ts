import { format } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { build } from '../support/build.js';

const project = build(`
  export class DatabaseError extends Error { constructor(message: string, readonly detail: string) { super(message); } }
  @RestController export class Web {
    @GetMapping('/error') error(text: RequestParam<string>): void { throw new DatabaseError(text, text); }
    @GetMapping('/cause') cause(text: RequestParam<string>): void {
      throw new Error('outer', { cause: new AggregateError([new Error(text), text], text) });
    }
    @GetMapping('/text') text(text: RequestParam<string>): void { throw text; }
    @GetMapping('/abort') abort(): void { AbortSignal.abort().throwIfAborted(); }
  }`);

async function linesOf(url) {
  const print = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  onTestFinished(() => print.mockRestore());
  const app = await project.start({ logger: undefined });
  expect((await app.fastify.inject(url)).statusCode).toBe(500);
  return print.mock.calls.flatMap((values) => format(...values).split('\n'));
}

const QUERY = new URLSearchParams({ text: 'a\r\nFORGED %s\n    at FORGED\u001b[2J\u2028b' });

test('the default log has the error, its fields and its stack, with line breaks escaped', async () => {
  const [first, second] = await linesOf(`/error?${QUERY}`);
  expect(first).toContain(
    String.raw`GET /error failed: DatabaseError: a\r\nFORGED %s\n    at FORGED\u001b[2J\u2028b { detail: 'a\r\nFORGED`,
  );
  expect(second).toMatch(/^ {4}at Web\.error /);
});

test.for(['error', 'cause', 'text'])("no client's text begins a line for a thrown %s", async (path) => {
  const lines = await linesOf(`/${path}?${QUERY}`);
  expect(lines.join()).toContain('FORGED');
  expect(lines.join()).not.toMatch(/[\p{Cc}\u2028]/u);
  expect(lines.filter((line) => !/^(?:GET \/| {4}at (?!FORGED)| {2}Caused by )/.test(line))).toEqual([]);
});

test('an abort while the client waits is a fault', async () => {
  expect((await linesOf('/abort'))[0]).toContain('AbortError');
});
