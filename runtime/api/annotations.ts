import type { Codec } from './codec.js';
import type { Provider } from './container.js';
import {
  bareOnClassOrCalled,
  called,
  type BareOrCalled,
  type Class,
  type OnClass,
  type OnEither,
} from './decorator.js';

/** Any annotation whose value is a `T`. */
export interface AnnotationOf<T = unknown> {
  /** Only the type checker sees this. */
  readonly '~annotation': T;
}

/** Whether a use may leave out the value: `{}` then stands for options, and `true` for a flag. */
type MayBeBare<T> = Record<never, never> extends T ? true : true extends T ? true : undefined extends T ? true : false;

/** A decorator that {@link annotation} has made. */
export type Annotation<T = true> = AnnotationOf<T> &
  (MayBeBare<T> extends true ? BareOrCalled<OnEither, [value?: T]> : (value: T) => OnEither);

/** What an annotation requires of each method that has it, and what the build records of that method. */
export interface AnnotationOptions {
  /** With `'method'`, it cannot stand on a class. */
  readonly target?: 'method';
  /** The method must return a promise. */
  readonly async?: boolean;
  /** With `false`, the method cannot be a generator, whose body a call does not run. */
  readonly generator?: false;
  /**
   * The arguments that the method is called with. It cannot require others.
   *
   * - `'class'`: it must have this parameter, whose type is a class or a union of classes. They are recorded.
   * - `'codec'`: it must have this parameter, whose type is data. A codec is recorded.
   * - A class: it may have this parameter, which must accept an instance.
   */
  readonly parameters?: readonly ('class' | 'codec' | Class)[];
  /** What the method returns, once awaited, must be data. A codec is recorded. */
  readonly result?: 'codec';
  /** The method is called outside any request, so its bean cannot be request-scoped. */
  readonly outsideRequests?: boolean;
  /** Annotations that contradict this one. Only the one that is nearer to a method applies, and a tie is an error. */
  readonly excludes?: readonly AnnotationOf[];
  /** Packages that its code loads on demand. A project that uses the annotation must have them installed. */
  readonly packages?: readonly string[];
  /** For `prewire routes`: who may call a handler that has it. `{value}` stands for the annotation's value. */
  readonly access?: string;
}

/**
 * Declares an annotation: `export const Timed = annotation<string>()`. It stands on a method, or on a class for each public
 * method. Aspects, method lists and interceptors give it its effect. An application that uses it must have one bean of type
 * `_RequiredBean`, if that is given, or a primary one. With an array type, it must have at least one.
 */
export function annotation<T = true, _RequiredBean = never>(_options?: AnnotationOptions): Annotation<T> {
  // Each is a function of its own, by which `route.annotation` tells them apart.
  return (bareOnClassOrCalled as () => unknown).bind(undefined) as Annotation<T>;
}

/** In an annotation's value: the name of a bean of type `T`. The build checks that there is one. */
export type NameOfBean<T> = string & { readonly '~bean'?: T };

/**
 * In an annotation's value: the class of a bean of type `T`. The build checks that there is one. `Method` names a method of
 * `T` whose rest parameter gets the arguments of the annotated method. The build then checks that the bean accepts those,
 * and that it is async only where the annotated method is.
 */
export type ClassOfBean<T, Method extends keyof T = never> = Class<T> & {
  readonly '~bean'?: T;
  readonly '~method'?: Method;
};

/** What the build has recorded of one parameter, as the annotation's `parameters` ask. */
export interface ParameterInfo {
  /** For `'class'`: the class of the parameter, or each class of a union. */
  readonly classes?: readonly Class[];
  /** For `'codec'`. */
  readonly codec?: Codec<unknown>;
}

/** One method of one bean, with the value of an annotation on it. */
export interface MethodInfo<T = unknown> {
  /** The annotation's value: the method's own, or else its class's. */
  readonly value: T;
  readonly beanName: string;
  readonly methodName: string;
  /** One for each of the annotation's `parameters`. Unset if it asks for no class and no codec. */
  readonly parameters?: readonly ParameterInfo[] | undefined;
  /** The codec of the result, if the annotation asks for one. */
  readonly result?: Codec<unknown> | undefined;
  /** The bean for each {@link ClassOfBean} in the value. Unset if there is none. */
  readonly beans?: ReadonlyMap<Class, Provider<unknown>> | undefined;
}

/** One call of an advised method. */
export interface MethodInvocation<T = unknown> extends MethodInfo<T> {
  /** The bean whose method is called. */
  readonly target: object;
  readonly args: unknown[];
  /** Runs the inner aspects and then the method, with `args` or with other arguments. It may be called any number of times. */
  readonly proceed: (args?: readonly unknown[]) => unknown;
}

/** The code that runs around each advised method. `T` is the value of the annotation. */
export interface MethodInterceptor<T = unknown> {
  /** What it returns or throws is what the caller gets. */
  invoke(call: MethodInvocation<T>): unknown;
}

/** Makes a {@link MethodInterceptor} a bean that runs around each method with this annotation. The lowest `@Order` is outermost. */
export const Aspect: (annotation: AnnotationOf) => OnClass = called;

/** Inject `AnnotatedMethod<typeof A>[]` for the methods of all active beans that have the annotation `A`, in `@Order`. */
export interface AnnotatedMethod<A extends AnnotationOf> extends MethodInfo<A['~annotation']> {
  /** Calls the method through its aspects, on the bean as its scope has it now. */
  readonly invoke: (...args: unknown[]) => unknown;
}
