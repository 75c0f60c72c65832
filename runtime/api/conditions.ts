import { bareOnClassOrCalled, called, type Class, type OnEither, type OnMember } from './decorator.js';

/** Activates a bean only if one of these expressions holds: `prod`, `!prod`, `prod & eu`, `(dev | test) & !ci`. */
export const Profile: (...expressions: readonly (string | readonly string[])[]) => OnEither = called;

/** The long form of {@link ConditionalOnProperty}'s argument. */
export interface PropertyCondition {
  /** The key, or several that must all hold. */
  readonly name: string | readonly string[];
  /** Goes before each name, with a dot. */
  readonly prefix?: string;
  /** In any letter case. By default, anything but `false`. */
  readonly havingValue?: string | number | boolean;
  /** Whether it holds when the key is not set. */
  readonly matchIfMissing?: boolean;
}

/** Activates a bean only if a setting is present, or has a given value. */
export const ConditionalOnProperty: (nameOrOptions: string | PropertyCondition) => OnEither = called;

interface BareOrWithBeans extends OnMember {
  (target: Class, context: { readonly kind: 'class' }): void;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a legacy decorator's bare use has this signature too
  <_T = never>(...beans: readonly (string | Class)[]): any;
}

/**
 * Activates a bean only if there is no other bean of these classes or names, or of the type `_T`. Without arguments, it
 * looks for the bean's own type: a `@Bean` method's return type, or what a class implements.
 */
export const ConditionalOnMissingBean: BareOrWithBeans = bareOnClassOrCalled;

/** Activates a bean only if there is an active bean for each of these classes or names, and for the type `_T`. */
export const ConditionalOnBean: <_T = never>(...beans: readonly (string | Class)[]) => OnEither = called;
