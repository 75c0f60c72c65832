// The fields of a mapping. The decorator's options, the plan, the generated registry and the reports all follow these.

/** The conditions besides the path and the method, in the order in which they rank a mapping. */
export const BUILT_IN_CONDITIONS = ['params', 'headers', 'consumes', 'produces'] as const;

export type BuiltInCondition = (typeof BUILT_IN_CONDITIONS)[number];

/** The expressions of each condition. An empty list matches every request. */
export type BuiltInConditions = Readonly<Record<BuiltInCondition, readonly string[]>>;

export interface MappingFields extends BuiltInConditions {
  readonly paths: readonly string[];
  /** Empty for all. */
  readonly methods: readonly string[];
}

export const builtInConditions = (expressionsOf: (key: BuiltInCondition) => readonly string[]): BuiltInConditions =>
  Object.fromEntries(BUILT_IN_CONDITIONS.map((key) => [key, expressionsOf(key)])) as BuiltInConditions;
