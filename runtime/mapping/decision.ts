import type { HttpError } from '../api/errors.js';
import type { Mapping, MappingDefinition, Match } from './mapping.js';
import { allowedForOptions, explainNoMatch } from './no-match.js';
import type { SplitPath } from './pattern.js';
import { choose } from './registry.js';
import type { RequestInfo } from './request-info.js';

/** What happens to a request. The usual case is the winning match itself, so that deciding allocates nothing more. */
export type Decision<Definition extends MappingDefinition> = Match<Definition> | NoWinner<Definition>;

export type NoWinner<Definition extends MappingDefinition> =
  | { readonly kind: 'ambiguous'; readonly matches: readonly Match<Definition>[] }
  /** Prewire itself answers this OPTIONS request, with that `Allow` header. */
  | { readonly kind: 'options'; readonly allow: string }
  | { readonly kind: 'refused'; readonly error: HttpError }
  /** The request goes to the default handler if there is one, and gets a 404 otherwise. */
  | { readonly kind: 'unmapped' };

/** Decides a request among the mappings that have a pattern for its path. The server and `prewire routes` both use it. */
export function decide<Definition extends MappingDefinition>(
  candidates: readonly Mapping<Definition>[],
  path: SplitPath,
  requestInfo: RequestInfo,
): Decision<Definition> {
  const choice = choose(candidates, path, requestInfo);
  if (choice) {
    const { best, tied } = choice;
    // A preflight runs no handler, so a tie does not fail it.
    return tied && !requestInfo.isPreflight ? { kind: 'ambiguous', matches: [best, tied] } : best;
  }
  const error = explainNoMatch(candidates, requestInfo);
  const allow = allowedForOptions(error, requestInfo);
  if (allow !== undefined) return { kind: 'options', allow };
  return error ? { kind: 'refused', error } : { kind: 'unmapped' };
}
