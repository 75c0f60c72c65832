import type { Class } from '../api/decorator.js';

/** Describes one bean for `app.get`, for overrides and for child applications. */
export interface BeanDefinition {
  readonly name: string;
  /** Its variable in generated code, where that is not its name. */
  readonly key?: string;
  readonly type?: Class;
  readonly primary?: boolean;
  /** False if its condition does not hold. */
  readonly active?: boolean;
  /** It has injection or init steps after construction, and is ready only once `started` is called for it. */
  readonly hasSteps?: boolean;
  /** Set if `get` creates the bean; `async` means that `get` returns a promise. */
  readonly onDemand?: 'sync' | 'async';
  /**
   * Returns, synchronously, a singleton that has a getter only because its place in the start order depends on
   * conditions.
   */
  made?(): unknown;
  /** For an eager singleton, this throws a ReferenceError until the bean is constructed. */
  get(): unknown;
}

export const keyOf = ({ key, name }: BeanDefinition): string => key ?? name;

export const isActive = ({ active }: BeanDefinition): boolean => active !== false;

/** False for an eager singleton that is not constructed yet. An on-demand bean always counts as created. */
export function isCreated(definition: BeanDefinition): boolean {
  try {
    if (!definition.onDemand) definition.get();
    return true;
  } catch {
    return false;
  }
}

/**
 * The definitions that match a name or a class. A library's class is not imported just for this, so its instance is
 * tested.
 */
export function definitionsFor(definitions: readonly BeanDefinition[], wanted: Class | string): BeanDefinition[] {
  if (typeof wanted === 'string') return definitions.filter(({ name }) => name === wanted);
  if (typeof wanted !== 'function')
    throw new TypeError(`A bean is found by its class or its name, not by ${String(wanted)}.`);
  return definitions.filter((definition) => {
    const { type, onDemand } = definition;
    if (type) return type === wanted || type.prototype instanceof wanted;
    return !onDemand && isCreated(definition) && definition.get() instanceof wanted;
  });
}

export const describeWanted = (wanted: Class | string): string =>
  typeof wanted === 'string' ? `named '${wanted}'` : `of class ${wanted.name}`;

/** The single best candidate, if there is one. `@Primary` breaks ties in a lookup by class, but not by name. */
export function soleDefinition(fits: readonly BeanDefinition[], wanted: Class | string): BeanDefinition | undefined {
  const best = fits.length > 1 && typeof wanted !== 'string' ? fits.filter(({ primary }) => primary) : fits;
  return best.length === 1 ? best[0] : undefined;
}

export const describeCandidates = (fits: readonly BeanDefinition[], wanted: Class | string): string =>
  `${fits.length} beans are ${describeWanted(wanted)}: ${fits.map(({ name }) => name).join(', ')}`;
