import {
  bareOrCalled,
  called,
  type BareOrCalled,
  type Class,
  type OnClass,
  type OnEither,
  type OnMember,
} from './decorator.js';

type Scalar = string | number | bigint | boolean;

/** An explicit constructor argument: where it goes (`index` or `name`), and what it is (`value` or the bean `ref`). */
export type ConstructorArgument = (
  { readonly index: number; readonly name?: string } | { readonly name: string; readonly index?: number }
) &
  (
    | { readonly value: Scalar | readonly Scalar[]; readonly ref?: never }
    | { readonly ref: string; readonly value?: never }
  );

/** The long form of a stereotype's argument. */
export interface ComponentOptions {
  /** The bean's name. By default, the class name with a lower-case first letter. */
  readonly name?: string;
  /** Explicit constructor arguments: `[{ index: 0, value: 42 }, { name: 'store', ref: 'sqlStore' }]`. */
  readonly args?: readonly ConstructorArgument[];
  /** Makes every constructor overload a candidate, and autowires what `args` leave open. */
  readonly autowire?: 'constructor';
}

type Stereotype = BareOrCalled<OnClass, [nameOrOptions?: string | ComponentOptions]>;

/** Makes an exported class a bean, whose constructor's parameters are injected by their types. A string argument names it. */
export const Component: Stereotype = bareOrCalled;

/** A {@link Component} that holds business logic. */
export const Service: Stereotype = bareOrCalled;

/** A {@link Component} that stores data. */
export const Repository: Stereotype = bareOrCalled;

/** A {@link Component} whose {@link Bean} methods make other beans. */
export const Configuration: Stereotype = bareOrCalled;

/**
 * On a field or a setter: injects it after construction. On a static method that returns its class: one more constructor
 * candidate. Constructors cannot be decorated, so they take the doc comment `@autowired` or `@autowired optional`.
 */
export const Autowired: BareOrCalled<OnMember, [options?: { readonly required?: boolean }]> = bareOrCalled;

/** Prefers this bean where several fit one injection point. */
export const Primary: BareOrCalled<OnEither> = bareOrCalled;

/** Places this bean in injected arrays and maps, and among interceptors. Lower comes first, and unordered beans last. */
export const Order: (order: number) => OnEither = called;

/** Injects the bean of type `T` that is named `_Name`. To a caller it is just `T`. */
export type Qualifier<T, _Name extends string> = T;

/** The long form of {@link Bean}'s argument. */
export interface BeanOptions {
  /** By default, the method's name. */
  readonly name?: string;
  /** A method of the result to call, and await, before anything uses it. */
  readonly initMethod?: string;
  /** A method of the result to call at close. By default `close` or `shutdown`, if it has one; `''` for none. */
  readonly destroyMethod?: string;
}

/** Makes what a method of a {@link Configuration} returns a bean. Its parameters are injected, and it may be async. */
export const Bean: BareOrCalled<OnMember, [nameOrOptions?: string | BeanOptions]> = bareOrCalled;

/**
 * Makes a method return the bean of its return type, or the one of this name, on each call. Its own body never runs.
 */
export const Lookup: BareOrCalled<OnMember, [name?: string]> = bareOrCalled;

/**
 * Injects a way to get a bean later, and anew on each call. `Provider<Promise<T>>` is for beans that are created
 * asynchronously.
 */
export interface Provider<T> {
  /** The bean, as its scope has it now: the singleton, a new prototype, or the current request's. */
  get(): T;
}

/** A {@link Provider} that can also be asked outside a request. */
export interface ObjectProvider<T> extends Provider<T> {
  /** Like `get`, but outside a request it returns `undefined` for a bean that exists only during one. */
  getIfAvailable(): T | undefined;
}

/** Injects the name of the bean that asks for it. */
export type BeanName = string;

/** Creates these beans, given by name or by class, before this one, and destroys them after it. */
export const DependsOn: (...beans: readonly (string | Class)[]) => OnEither = called;

/** Makes one decorator of several of Prewire's: `export const UseCase = compose(Service, Scope('prototype'))`. */
export const compose: (...decorators: readonly (OnClass | OnMember)[]) => BareOrCalled<OnEither> = () => bareOrCalled;
