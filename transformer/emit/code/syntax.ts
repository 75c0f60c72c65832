import type { Constant } from '../../model/source.js';
import { isIdentifier } from './names.js';

// Users' text enters generated code only through these functions, which escape it.

export function quote(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replace(/\\.|'/g, (found) => (found === "'" ? "\\'" : found === '\\"' ? '"' : found))}'`;
}

export const member = (holder: string, name: string): string =>
  isIdentifier(name) ? `${holder}.${name}` : `${holder}[${quote(name)}]`;

/** As a plain key, `__proto__` would set the prototype. */
export const key = (name: string): string =>
  name === '__proto__' ? `[${quote(name)}]` : isIdentifier(name) ? name : quote(name);

export function literal(value: Constant): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return object(entries.map(([name, item]) => `${key(name)}: ${literal(item)}`));
}

/**
 * An object on one line. Members that are not strings are left out, so that callers can write `condition && member`.
 */
export function object(members: readonly (string | false | undefined)[]): string {
  const present = members.filter(Boolean);
  return present.length === 0 ? '{}' : `{ ${present.join(', ')} }`;
}

export const indent = (lines: readonly string[]): string[] =>
  lines.map((text) =>
    text.includes('\n') ? `\n${text}`.replace(/\n(?=[^\n])/g, '\n  ').slice(1) : text && `  ${text}`,
  );

/** `items` between brackets, one a line, each with a comma. */
export function list(open: string, items: readonly (string | false | undefined)[], close: string): string {
  const lines = items.filter(Boolean).map((item) => `${item},`);
  return lines.length === 0 ? open + close : [open, ...indent(lines), close].join('\n');
}

/** Like `list`, but on one line if that is short. */
export function compactList(open: '{' | '[', items: readonly string[], close: '}' | ']'): string {
  const line = open === '{' ? object(items) : `[${items.join(', ')}]`;
  return line.length <= 72 && !line.includes('\n') ? line : list(open, items, close);
}

export const block = (head: string, statements: readonly string[]): string =>
  [`${head} {`, ...indent(statements), '}'].join('\n');

/** `source` is the text of a Unicode regex. The engine's normalized source has no unescaped slash or line break. */
export const regex = (source: string): string => `/${new RegExp(source, 'u').source}/u`;

/** A call, without the optional arguments at its end that are unset. */
export function call(callee: string, ...values: readonly (string | false | undefined)[]): string {
  const given = values.slice(0, values.findLastIndex(Boolean) + 1);
  return `${callee}(${given.map((value) => value || 'undefined').join(', ')})`;
}

export const capitalized = (text: string): string => text.replace(/^./u, (first) => first.toUpperCase());

/** A member of an object, in its short form where it has one. */
export const property = (name: string, value: string): string => (name === value ? name : `${key(name)}: ${value}`);
