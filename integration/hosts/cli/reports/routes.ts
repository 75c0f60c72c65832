import { METHODS } from 'node:http';
import { didYouMean } from '../../../../runtime/values/suggestion.js';
import { UsageError } from '../../build/usage-error.js';
import type { CommandLine, ExitCode } from '../command.js';
import type { ExampleRequest } from '../../../../transformer/index.js';
import { inspect } from './inspection.js';
import { present } from './output.js';
import { requestText } from './text/request.js';
import { routesText, unguardedText } from './text/routes.js';

export async function run(call: CommandLine): Promise<ExitCode> {
  const { terminal } = call;
  const request = requestOf(call);
  if (!request && call.flag('header')) throw new UsageError("--header needs a request, as in 'GET /pets/1'.");
  if (request && call.flag('unguarded')) throw new UsageError('Give a request or --unguarded, and not both.');
  if (call.flag('by') && !call.flag('unguarded')) throw new UsageError('--by goes with --unguarded.');

  const inspection = await inspect(call);
  if (request) {
    return present(
      call,
      inspection,
      (report) => report.explainRequest(request),
      (explanation) => terminal.report(requestText(explanation)),
    );
  }
  if (call.flag('unguarded')) {
    return present(
      call,
      inspection,
      (report) => ({ routes: report.unguardedRoutes(call.list('by')) }),
      ({ routes }) => terminal.report(unguardedText(routes)),
    );
  }
  return present(
    call,
    inspection,
    (report) => ({ routes: report.routes() }),
    ({ routes }) => terminal.report(routesText(routes)),
  );
}

function requestOf(call: CommandLine): ExampleRequest | undefined {
  const url = call.positionals.at(-1);
  if (url === undefined) return undefined;
  if (!/^(\/|https?:\/\/)/i.test(url)) {
    throw new UsageError(`'${url}' is not a URL. Write a method and then a path, as in 'GET /pets/1'.`);
  }
  const method = call.positionals.at(-2)?.toUpperCase() ?? 'GET';
  if (!METHODS.includes(method))
    throw new UsageError(`'${method}' is not an HTTP method.${didYouMean(method, METHODS)}`);
  return { method, url, headers: headersOf(call.list('header')) };
}

function headersOf(lines: readonly string[]): Record<string, string> {
  const headers = new Map<string, string>();
  for (const line of lines) {
    const [, written, value = ''] = /^([\w!#$%&'*+.^`|~-]+):(.*)$/.exec(line) ?? [];
    if (!written) throw new UsageError(`'${line}' is not a header. Write it as -H 'name: value'.`);
    const name = written.toLowerCase();
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value.trim()}` : value.trim());
  }
  // A content type implies a body, so the user need not give a content length.
  if (headers.has('content-type') && !headers.has('content-length')) headers.set('transfer-encoding', 'chunked');
  return Object.fromEntries(headers);
}
