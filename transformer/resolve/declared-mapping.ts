import { parseMediaCondition, parseNameCondition } from '../../runtime/mapping/conditions.js';
import { parsePattern } from '../../runtime/mapping/pattern.js';
import { MappingSyntaxError } from '../../runtime/mapping/segment.js';
import { invalidMapping } from '../diagnostics/catalogue.js';
import type { Report } from '../diagnostics/diagnostic.js';
import type { DeclaredMapping } from '../model/controller.js';
import type { BuildOptions } from '../model/options.js';
import type { Location } from '../model/source.js';
import { fillPlaceholders } from './placeholders.js';

/** Whether `parse` accepts every one of `texts`. Those that it rejects are reported. */
function allParse(
  texts: readonly string[],
  what: string,
  parse: (text: string) => unknown,
  at: Location,
  report: Report,
): boolean {
  const isWellFormed = (text: string): boolean => {
    try {
      parse(text);
      return true;
    } catch (error) {
      if (!(error instanceof MappingSyntaxError)) throw error;
      report(invalidMapping.syntax(at, what, text, error.message));
      return false;
    }
  };
  return texts.filter(isWellFormed).length === texts.length;
}

/** Fills in placeholders and adds a leading slash. Returns `undefined` if it reported an invalid pattern. */
export function normalizePatterns(
  texts: readonly string[],
  at: Location,
  options: BuildOptions,
  report: Report,
): string[] | undefined {
  const filled = texts.flatMap((text) => fillPlaceholders(text, options.properties, at, report) ?? []);
  const patterns = filled.map((text) => (text === '' ? text : `/${text}`.replace(/\/{2,}/g, '/')));
  return allParse(patterns, 'path pattern', parsePattern, at, report) && filled.length === texts.length
    ? patterns
    : undefined;
}

/** Converts a mapping to the form that the registry holds. Returns `undefined` if it reported an invalid part. */
export function normalizeMapping(
  mapping: DeclaredMapping,
  options: BuildOptions,
  report: Report,
): DeclaredMapping | undefined {
  const { location } = mapping;
  const paths = normalizePatterns(mapping.paths, location, options, report);
  if (!allParse([...mapping.params, ...mapping.headers], 'condition', parseNameCondition, location, report))
    return undefined;

  const headers: string[] = [];
  const consumes = [...mapping.consumes];
  const produces = [...mapping.produces];
  for (const text of mapping.headers) {
    const { name, value, negated } = parseNameCondition(text);
    // As in Spring, conditions on these two headers are about media types.
    const media =
      name.toLowerCase() === 'content-type' ? consumes : name.toLowerCase() === 'accept' ? produces : undefined;
    if (media && value !== undefined) media.push(...value.split(',').map((type) => (negated ? '!' : '') + type.trim()));
    else headers.push(text.replace(name, () => name.toLowerCase()));
  }
  const isWellFormed = allParse([...consumes, ...produces], 'media type', parseMediaCondition, location, report);
  return paths && isWellFormed ? { ...mapping, paths, headers, consumes, produces } : undefined;
}
