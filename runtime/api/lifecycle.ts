import { bareOrCalled, called, type BareOrCalled, type OnEither, type OnMember } from './decorator.js';

/** How many there are of a bean: one, a new one for each use, or one for each request. */
export const Scope: (scope: 'singleton' | 'prototype' | 'request') => OnEither = called;

/** Delays creating a singleton until something needs it. On a configuration, it covers its `@Bean` methods. */
export const Lazy: BareOrCalled<OnEither> = bareOrCalled;

/** Runs a method, and awaits it, once the bean is injected and before anything uses it. */
export const PostConstruct: BareOrCalled<OnMember> = bareOrCalled;

/** Runs a method, and awaits it, at close or at the end of the bean's request. Prototypes are never destroyed. */
export const PreDestroy: BareOrCalled<OnMember> = bareOrCalled;

type Replacement<T> = T | undefined | void | Promise<T | undefined | void>;

/** A bean that sees every other bean of type `T` as it is made, in `@Order`. What a method returns replaces the bean. */
export interface BeanPostProcessor<T = unknown> {
  /** Runs after injection, and before `@PostConstruct`. */
  postProcessBeforeInitialization?(bean: T, name: string): Replacement<T>;
  /** Runs after `@PostConstruct`. */
  postProcessAfterInitialization?(bean: T, name: string): Replacement<T>;
}

/** A bean with work that runs while the application does, such as a consumer or a timer. Each method may be async. */
export interface Lifecycle {
  /** Runs once all beans are created, before `createApplication` resolves. If it fails, the start fails. */
  start?(): unknown;
  /** Runs as closing begins, in the reverse order of `start`, and is awaited before any `@PreDestroy`. */
  stop?(): unknown;
}

/** Any bean can have this injected. It aborts as its application begins to close, before any {@link Lifecycle} is stopped. */
export type ShutdownSignal = AbortSignal;
