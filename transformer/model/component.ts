import type { BeanQuery, Condition } from './condition.js';
import type { Controller, InterceptorPaths } from './controller.js';
import type { ErrorHandler, Responder } from './handler.js';
import type { Shape } from './shape.js';
import type { Constant, Location, Reference, ValueRef } from './source.js';
import type { Supertype, WantedType } from './types.js';

/** A bean as the source declares it: a class, or a `@Bean` method. */
export interface Component extends Traits, Members {
  /** Unlike a name, it is never shared. */
  readonly id: string;
  readonly name: string;
  readonly hasExplicitName: boolean;
  /** For messages: `Class`, or `Class.method`. */
  readonly label: string;
  readonly location: Location;
  /** The class that is constructed, or that has the `@Bean` method. */
  readonly class: ValueRef;
  /** The source file of `class`. */
  readonly file: string;
  readonly factory: Factory | undefined;
  readonly types: readonly Supertype[];
  readonly constructors: readonly Constructor[];
  readonly args: readonly ExplicitArgument[];
  readonly autowire: boolean;
  readonly processor: Processor | undefined;
  readonly controller: Controller | undefined;
  readonly interceptor: InterceptorPaths | undefined;
  readonly errorHandlers: readonly ErrorHandler[];
  /** Its error handlers serve every controller. */
  readonly isAdvice: boolean;
  readonly isMessageConverter: boolean;
  /** It is an interceptor or an argument resolver whose code is seen to look at `request.body`. */
  readonly readsBody: boolean;
}

/** What decorators say of a class and of a `@Bean` method alike. */
export interface Traits {
  readonly primary: boolean;
  readonly order: number | undefined;
  readonly scope: 'singleton' | 'lazy' | 'prototype' | 'request';
  readonly dependsOn: readonly InjectionPoint[];
  /** From `@Profile` and `@ConditionalOnProperty`. */
  readonly condition: Condition;
  /** From `@ConditionalOnMissingBean`. */
  readonly yieldsTo: readonly BeanQuery[];
}

export interface Factory {
  /** The `id` of the bean whose method it is. */
  readonly holder: string;
  readonly isStatic: boolean;
  readonly isAsync: boolean;
  /** The class of its result, if it has one that generated code can name. */
  readonly result: Reference | undefined;
}

/** What is done with a bean after it is constructed, each list in its order. */
export interface Members {
  readonly injections: readonly Injection[];
  readonly init: readonly Callback[];
  readonly destroy: readonly Callback[];
}

export interface Injection {
  /** A `lookup` replaces the method with the `get` of its one point, which is a provider. */
  readonly how: 'assign' | 'call' | 'lookup';
  readonly member: string;
  readonly points: readonly InjectionPoint[];
  /** It is left out if a point gets nothing. */
  readonly isOptional: boolean;
  readonly isAsync: boolean;
  /** It goes through a method or a setter, which may throw. */
  readonly runsCode: boolean;
}

export interface Callback {
  readonly method: string;
  /** `method` names a well-known symbol. */
  readonly isSymbol?: boolean;
  /** The type does not promise that it is there. */
  readonly isOptional?: boolean;
  readonly isAsync: boolean;
}

/** A `BeanPostProcessor`. */
export interface Processor {
  /** There are several for a union. */
  readonly takes: readonly WantedType[];
  readonly before: Callback | undefined;
  readonly after: Callback | undefined;
}

/** One way to make a bean: a constructor overload or a method. */
export interface Constructor {
  /** The name of the static `@Autowired` method, or of the `@Bean` method. */
  readonly method: string | undefined;
  readonly mark: 'required' | 'optional' | undefined;
  readonly isPublic: boolean;
  readonly parameters: readonly InjectionPoint[];
  readonly location: Location;
}

export interface InjectionPoint {
  readonly role: 'parameter' | 'field' | 'method' | 'dependency';
  readonly name: string;
  /** For messages: `pets: Pets[]`. */
  readonly text: string;
  readonly location: Location;
  /** The type of each bean. */
  readonly type: WantedType;
  readonly collection: 'array' | 'rest' | 'map' | undefined;
  /** The collection's own type, for a bean that is one. */
  readonly whole?: WantedType | undefined;
  /** The bean is got later. An optional provider is itself left out if there is none. */
  readonly provider?: { readonly isAsync: boolean; readonly isOptional: boolean } | undefined;
  /** Set if it takes something that is no bean. */
  readonly supplied?: Supplied | undefined;
  readonly qualifier: string | undefined;
  /** What an optional point is given when there is nothing for it. */
  readonly absent: 'undefined' | 'null' | undefined;
  /** Set if the point can take a value from `args`. */
  readonly shape: Shape | undefined;
}

/** A need for one bean that no parameter or field stands for. */
export function dependencyOn(type: WantedType, location: Location, name?: string): InjectionPoint {
  return {
    role: 'dependency',
    name: '',
    text: name ?? type.text,
    location,
    type,
    collection: undefined,
    qualifier: name,
    absent: undefined,
    shape: undefined,
  };
}

export type Supplied =
  | { readonly kind: 'application' | 'name' | 'exchange' | 'logger' }
  | { readonly kind: 'setting'; readonly key: string; readonly shape: Shape };

/** Spring's `constructor-arg`. */
export interface ExplicitArgument {
  readonly index: number | undefined;
  readonly name: string | undefined;
  /** Without it, `value` counts. */
  readonly ref: string | undefined;
  readonly value: Constant;
  readonly location: Location;
}

/** A class that may be what the user meant, where no bean has the wanted type. */
export interface NearMiss {
  readonly label: string;
  readonly location: Location;
  readonly reason: 'undecorated' | 'excluded' | 'unlisted' | 'same-shape' | 'same-name' | 'other-arguments';
  /** The name of the source package that it is in. */
  readonly packageName: string | undefined;
}

/** The methods of a bean that answer requests. */
export const respondersOf = ({ controller, errorHandlers }: Component): Responder[] => [
  ...(controller?.handlers ?? []),
  ...errorHandlers,
];
