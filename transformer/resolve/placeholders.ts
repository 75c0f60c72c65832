import { invalidMapping } from '../diagnostics/catalogue.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { Location } from '../model/source.js';

/** Fills in `${key}` and `${key:default}`, which may nest. Returns `undefined` if it reported an error. */
export function fillPlaceholders(
  text: string,
  properties: ReadonlyMap<string, string>,
  location: Location,
  report: Report,
  inProgress: readonly string[] = [],
): string | undefined {
  const start = text.indexOf('${');
  const end = start < 0 ? -1 : closingBrace(text, start + 1);
  if (end < 0) return text;

  const [key = '', fallback] = text.slice(start + 2, end).split(/:(.*)/s);
  const value = properties.get(key) ?? fallback;
  if (value === undefined || inProgress.includes(key)) {
    report(
      value === undefined
        ? invalidMapping.unresolved(location, key, [...properties.keys()])
        : invalidMapping.circular(location, key),
    );
    return undefined;
  }
  const filled = fillPlaceholders(value, properties, location, report, [...inProgress, key]);
  const rest = fillPlaceholders(text.slice(end + 1), properties, location, report, inProgress);
  return filled === undefined || rest === undefined ? undefined : text.slice(0, start) + filled + rest;
}

function closingBrace(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  return -1;
}
