import { inspect } from 'node:util';
import type { FastifyBaseLogger } from 'fastify';
import type { ApplicationOptions } from '../../../runtime/api/application.js';

/** Fastify's no-op logger has no level. */
export const isLogging = (log: Partial<FastifyBaseLogger>): boolean => log.level !== undefined;

/** `source` is a request or a server. */
type LogFault = (source: { readonly log?: FastifyBaseLogger }, error: unknown, message: string) => void;

/** Logs errors to the server's logger. Without one, they go to standard error, unless `logger` is `false`. */
export function faultLogger({ logger }: ApplicationOptions): LogFault {
  const write: LogFault = ({ log }, err, message) => {
    if (log && isLogging(log)) log.error({ err }, '%s', message);
    else if (logger !== false) console.error('%s', escaped(message) + (err === undefined ? '.' : `: ${describe(err)}`));
  };
  return (source, error, message) => {
    try {
      write(source, error, message);
    } catch {
      write(source, undefined, `${message}, with an error that throws when it is read`);
    }
  };
}

/** Messages can contain a client's text, which must not forge a log line or control a terminal. */
const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) =>
    character < ' '
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

const MAX_DEPTH = 4;

const inOneLine = (value: unknown): string => escaped(inspect(value, { breakLength: Infinity, compact: true }));

/** Only stack frames and nested errors start new lines. */
function describe(error: unknown, depth = 0): string {
  if (!(error instanceof Error)) return inOneLine(error);
  const { name, message, stack = '', cause } = error;
  const afterMessage = stack.slice(stack.includes(message) ? stack.indexOf(message) + message.length : 0);
  const frames = afterMessage.split('\n').filter((line) => line.startsWith('    at '));
  const inner = [
    ...(cause === undefined ? [] : [cause]),
    ...(error instanceof AggregateError ? (error.errors as unknown[]) : []),
  ];
  const fields = Object.entries(error).filter(([key]) => !['name', 'message', 'stack', 'cause'].includes(key));
  const title = name === 'Error' ? error.constructor.name || name : name;
  return [
    escaped(`${title}: ${message}`) + (fields.length > 0 ? ` ${inOneLine(Object.fromEntries(fields))}` : ''),
    ...frames.map(escaped),
    ...(depth < MAX_DEPTH ? inner.map((one) => `  Caused by ${describe(one, depth + 1)}`) : []),
  ].join('\n');
}
