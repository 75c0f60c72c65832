import { compileMapping, type Mapping, type MappingDefinition, type Match, type MatchOptions } from './mapping.js';
import { compareMatches, isDirect, match, methodFit } from './match.js';
import { isConcrete } from './media-type.js';
import { descend, insert, TrieNode, walk } from './pattern-trie.js';
import { matchPattern, cachingParser, type SplitPath } from './pattern.js';
import type { RequestInfo } from './request-info.js';

/** The best match, and another that is equally good if there is one. */
export interface MatchResult<Definition extends MappingDefinition> {
  readonly best: Match<Definition>;
  readonly tied: Match<Definition> | undefined;
}

/** An application's mappings, in the order that the build gave them. */
export class Registry<Definition extends MappingDefinition> {
  readonly mappings: readonly Mapping<Definition>[];
  readonly #trie = new TrieNode<Mapping<Definition>>();

  constructor(definitions: readonly Definition[], options: MatchOptions) {
    const parse = cachingParser();
    this.mappings = definitions.map((definition, rank) => compileMapping(definition, rank, options, parse));
    for (const mapping of this.mappings) {
      for (const variants of mapping.variants) for (const { pattern } of variants) insert(this.#trie, pattern, mapping);
    }
  }

  /** The mappings that have a pattern for `path`, in registry order. */
  candidates(path: SplitPath): readonly Mapping<Definition>[] {
    const node = path.trailingSlash ? undefined : descend(this.#trie, path);
    return node?.isExact ? node.values : this.#search(path);
  }

  #search(path: SplitPath): Mapping<Definition>[] {
    const found: Mapping<Definition>[] = [];
    const nodes = walk(this.#trie, path);
    for (const { values, isExact } of nodes) {
      const isSure = isExact && !path.trailingSlash;
      for (const mapping of values) if (isSure || hasPatternFor(mapping, path)) found.push(mapping);
    }
    // Each node's values are in registry order already.
    if (nodes.length === 1 || found.length <= 1) return found;
    return found.sort((a, b) => a.rank - b.rank).filter((mapping, index) => mapping !== found[index - 1]);
  }
}

function hasPatternFor({ variants }: Mapping, path: SplitPath): boolean {
  return variants.some((alternatives) => alternatives.some(({ pattern }) => matchPattern(pattern, path)));
}

/** Picks among `candidates`. The first match wins at once, unless the build found that a later one might be better. */
export function choose<Definition extends MappingDefinition>(
  candidates: readonly Mapping<Definition>[],
  path: SplitPath,
  requestInfo: RequestInfo,
): MatchResult<Definition> | undefined {
  let best: Match<Definition> | undefined;
  let tied: Match<Definition> | undefined;
  for (const mapping of candidates) {
    const found = match(mapping, path, requestInfo);
    if (!found) continue;
    if (!best && !mapping.isContested && requestInfo.method !== 'HEAD') return { best: found, tied };
    const order = best ? compareMatches(found, best, requestInfo) : -1;
    if (order < 0) [best, tied] = [found, undefined];
    else if (order === 0) tied ??= found;
  }
  return best && { best, tied };
}

/** Whether a different `Accept` could select another handler among `candidates`, or another type from the same one. */
export function dependsOnAccept(candidates: readonly Mapping[], requestInfo: RequestInfo): boolean {
  if (!candidates.some(hasProduces) || requestInfo.isPreflight) return false;
  const forMethod = candidates.filter((mapping) => methodFit(mapping, requestInfo) > 0);
  return forMethod.some(
    ({ produces: [first, second] }) => first && (forMethod.length > 1 || second || !isConcrete(first.media)),
  );
}

const hasProduces = ({ produces }: Mapping): boolean => produces.length > 0;

/** Every match among `mappings` that Spring would compare for the request. */
export function contenders<Definition extends MappingDefinition>(
  mappings: readonly Mapping<Definition>[],
  path: SplitPath,
  requestInfo: RequestInfo,
): Match<Definition>[] {
  const candidates = mappings.filter((mapping) => hasPatternFor(mapping, path));
  const matches = candidates.flatMap((mapping) => match(mapping, path, requestInfo) ?? []);
  return matches.some(isDirect) ? matches.filter(isDirect) : matches;
}
