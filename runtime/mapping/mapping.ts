import { parseMediaCondition, parseNameCondition, type MediaCondition, type NameCondition } from './conditions.js';
import type { MappingFields } from './fields.js';
import { compareBreadth } from './media-type.js';
import { parsePattern, type Pattern } from './pattern.js';
import { specificityOf, type Specificity } from './specificity.js';

/** The build options that widen what a pattern matches. */
export interface MatchOptions {
  readonly trailingSlashMatch?: boolean;
  /** Any suffix, or only these, each with its dot. */
  readonly suffixPatternMatch?: boolean | readonly string[];
  readonly matrixVariables?: boolean;
}

/** A user's condition with its value, as `@RequestCondition` declares it. */
export interface CustomCondition {
  readonly matcher: {
    matches(value: unknown, request: unknown): boolean;
    compare?(a: unknown, b: unknown, request: unknown): number;
  };
  readonly value: unknown;
}

/** A handler's conditions, class and method combined, as they appear in the generated route table. */
export interface MappingDefinition extends Partial<MappingFields> {
  readonly paths: readonly string[];
  readonly conditions?: readonly CustomCondition[];
  /** The handler's body is optional, so `consumes` does not apply to a request without one. */
  readonly optionalBody?: boolean;
  /** A later mapping can match the same request, and the order of the registry alone does not decide which wins. */
  readonly contested?: boolean;
}

export interface Mapping<Definition extends MappingDefinition = MappingDefinition> {
  readonly definition: Definition;
  /** The index in the registry. */
  readonly rank: number;
  readonly isContested: boolean;
  /**
   * Precomputed for a mapping with one pattern and no condition but its methods, since all its matches are the same.
   */
  readonly onlyMatch: Match<Definition> | undefined;
  readonly methods: readonly string[];
  readonly params: readonly NameCondition[];
  readonly headers: readonly NameCondition[];
  readonly consumes: readonly MediaCondition[];
  readonly produces: readonly MediaCondition[];
  readonly conditions: readonly CustomCondition[];
  /** For each declared path, the variants that it is tried as, in order. */
  readonly variants: readonly (readonly Variant<Definition>[])[];
}

/** A mapping whose conditions a request meets, with the alternatives that it met. */
export interface Match<Definition extends MappingDefinition = MappingDefinition> {
  readonly mapping: Mapping<Definition>;
  /** Best first. */
  readonly variants: readonly [Variant<Definition>, ...Variant<Definition>[]];
  readonly consumes: readonly MediaCondition[];
  readonly produces: readonly MediaCondition[];
}

/** A declared path, as written or as an option extends it: `/a`, `/a/`, `/a.*`. */
export class Variant<Definition extends MappingDefinition = MappingDefinition> {
  #specificity: Specificity | undefined;

  constructor(
    readonly mapping: Mapping<Definition>,
    readonly declared: Pattern,
    readonly pattern: Pattern,
  ) {}

  /** Computed lazily, since most requests match only one mapping. */
  get specificity(): Specificity {
    return (this.#specificity ??= specificityOf(this.pattern));
  }
}

const NONE: readonly never[] = [];

/** Mappings share these lists, so that a lookup among many routes finds them in the processor's cache. */
const USUAL_METHODS = new Map(['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].map((method) => [method, [method]]));

const shared = (methods: readonly string[]): readonly string[] => USUAL_METHODS.get(methods.join()) ?? methods;

const narrowestFirst = (texts: readonly string[] | undefined): readonly MediaCondition[] =>
  texts?.map(parseMediaCondition).sort((a, b) => compareBreadth(a.media, b.media)) ?? NONE;

export function compileMapping<Definition extends MappingDefinition>(
  definition: Definition,
  rank: number,
  options: MatchOptions,
  parse = parsePattern,
): Mapping<Definition> {
  const mapping: { -readonly [Key in keyof Mapping]: Mapping<Definition>[Key] } = {
    definition,
    rank,
    isContested: definition.contested ?? false,
    onlyMatch: undefined,
    methods: shared(definition.methods ?? NONE),
    params: definition.params?.map(parseNameCondition) ?? NONE,
    headers: definition.headers?.map(parseNameCondition) ?? NONE,
    consumes: narrowestFirst(definition.consumes),
    produces: narrowestFirst(definition.produces),
    conditions: definition.conditions ?? NONE,
    variants: NONE,
  };
  mapping.variants = definition.paths.map((path) => {
    const declared = parse(path);
    if (!options.trailingSlashMatch && !options.suffixPatternMatch) return [new Variant(mapping, declared, declared)];
    return spellings(path, options).map(
      (text) => new Variant(mapping, declared, text === path ? declared : parse(text)),
    );
  });
  mapping.onlyMatch = onlyMatchOf(mapping);
  return mapping;
}

function onlyMatchOf<Definition extends MappingDefinition>(
  mapping: Mapping<Definition>,
): Match<Definition> | undefined {
  const { variants, params, headers, consumes, produces, conditions } = mapping;
  const hasConditions = params.length + headers.length + consumes.length + produces.length + conditions.length > 0;
  if (hasConditions || variants.length !== 1 || variants[0]?.length !== 1) return undefined;
  return { mapping, variants: variants[0] as [Variant<Definition>], consumes, produces };
}

function spellings(path: string, { trailingSlashMatch, suffixPatternMatch = false }: MatchOptions): string[] {
  const anySuffix = suffixPatternMatch === true && !path.includes('.') ? ['.*'] : NONE;
  const suffixes = typeof suffixPatternMatch === 'boolean' ? anySuffix : suffixPatternMatch;
  const slash = trailingSlashMatch && !path.endsWith('/') ? ['/'] : NONE;
  return [...suffixes, '', ...slash].map((ending) => path + ending);
}
