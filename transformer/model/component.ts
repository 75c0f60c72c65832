import type { BeanQuery, Condition } from './condition.js';
import type { Controller, InterceptorDeclaration } from './controller.js';
import type { ErrorHandler, RespondingMethod } from './handler.js';
import type { BeanCode } from './routine.js';
import type { Shape } from './shape.js';
import type { Constant, Location, Reference, ValueRef } from './source.js';
import { fits, type Supertype, type WantedType } from './types.js';
import type { AnnotationType, AspectDeclaration, BeanMethod, CodecType } from './annotation.js';

/** A bean as the source declares it: a class, or a `@Bean` method. */
export interface Component extends BeanAttributes, BeanMembers {
  /** Unique, unlike a name. */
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
  readonly processor: PostProcessor | undefined;
  /** Only those that have annotations. */
  readonly methods: readonly BeanMethod[];
  readonly aspect: AspectDeclaration | undefined;
  readonly controller: Controller | undefined;
  readonly interceptor: InterceptorDeclaration | undefined;
  readonly errorHandlers: readonly ErrorHandler[];
  /** It is a `@ControllerAdvice`: its error handlers apply to every controller. */
  readonly isControllerAdvice: boolean;
  readonly isMessageConverter: boolean;
  /** What it returns as a `ResponseBodyAdvice`. */
  readonly envelope: Shape | undefined;
  /** It is an interceptor or an argument resolver whose code reads `request.body`, as far as the build can see. */
  readonly readsBody: boolean;
  readonly code: BeanCode;
  readonly requiredMembers: RequiredMembers;
}

/** The names of a bean's public members that are not optional, by which an override is found to be partial. */
export interface RequiredMembers {
  readonly methods: readonly string[];
  readonly fields: readonly string[];
}

/** The attributes that decorators can set on both a class and a `@Bean` method. */
export interface BeanAttributes {
  readonly primary: boolean;
  readonly order: number | undefined;
  readonly scope: 'singleton' | 'lazy' | 'prototype' | 'request';
  readonly dependsOn: readonly InjectionPoint[];
  /** From `@Profile` and `@ConditionalOnProperty`. */
  readonly condition: Condition;
  /** From `@ConditionalOnMissingBean`. */
  readonly onMissingBeans: readonly BeanQuery[];
  /** From `@ConditionalOnBean`. */
  readonly onBeans: readonly BeanQuery[];
  /** From `@SecurityScheme`, by name. */
  readonly securitySchemes: ReadonlyMap<string, Constant>;
}

export interface Factory {
  /** The `id` of the bean that has the `@Bean` method. */
  readonly factoryBeanId: string;
  readonly isStatic: boolean;
  readonly isAsync: boolean;
  /** The class of its result, if it has one that generated code can name. */
  readonly result: Reference | undefined;
}

/** The injections and callbacks that follow a bean's construction, each list in execution order. */
export interface BeanMembers {
  readonly injections: readonly Injection[];
  readonly init: readonly Callback[];
  readonly destroy: readonly Callback[];
}

export interface Injection {
  /** A `lookup` replaces the method with the `get` of its one injection point, which is a provider. */
  readonly how: 'assign' | 'call' | 'lookup';
  readonly member: string;
  readonly points: readonly InjectionPoint[];
  /** The injection is skipped if one of its points has no value. */
  readonly isOptional: boolean;
  readonly isAsync: boolean;
  /** It goes through a method or a setter, which may throw. */
  readonly runsCode: boolean;
}

export interface Callback {
  readonly method: string;
  /** `method` names a well-known symbol. */
  readonly isSymbol?: boolean;
  /** The type declares the method as optional. */
  readonly isOptional?: boolean;
  readonly isAsync: boolean;
}

/** A `BeanPostProcessor`. */
export interface PostProcessor {
  /** The types of the beans that it processes. There are several for a union. */
  readonly takes: readonly WantedType[];
  readonly before: Callback | undefined;
  readonly after: Callback | undefined;
}

/** One way to create a bean: a constructor overload or a method. */
export interface Constructor {
  /** The name of the static `@Autowired` method, or of the `@Bean` method. */
  readonly method: string | undefined;
  readonly autowired: 'required' | 'optional' | undefined;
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
  /** The type of the collection as a whole, which is matched if no bean has the element type. */
  readonly collectionType?: WantedType | undefined;
  /** Set for a `Provider`, which gets the bean later. An optional provider is absent if there is no such bean. */
  readonly provider?:
    { readonly isAsync: boolean; readonly isOptional: boolean; readonly isObjectProvider: boolean } | undefined;
  /** Set if it takes a value that is not a bean, such as a setting or the logger. */
  readonly containerValue?: ContainerValue | undefined;
  readonly qualifier: string | undefined;
  /** What an optional injection point receives when nothing matches it. */
  readonly absent: 'undefined' | 'null' | undefined;
  /** Set if the point can take a value from `args`. */
  readonly shape: Shape | undefined;
}

/** A dependency on one bean that has no parameter or field, such as one from `@DependsOn`. */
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

export type ContainerValue =
  | { readonly kind: 'application' | 'name' | 'exchange' | 'logger' | 'environment' | 'shutdown-signal' }
  | { readonly kind: 'methods'; readonly annotation: AnnotationType }
  | { readonly kind: 'codec'; readonly codec: CodecType }
  | { readonly kind: 'setting'; readonly key: string; readonly shape: Shape };

/** Spring's `constructor-arg`. */
export interface ExplicitArgument {
  readonly index: number | undefined;
  readonly name: string | undefined;
  /** A bean's name. If it is unset, `value` is used. */
  readonly ref: string | undefined;
  readonly value: Constant;
  readonly location: Location;
}

/** A class that may be what the user meant, where no bean has the wanted type. */
export interface NearMiss {
  readonly label: string;
  readonly location: Location;
  readonly reason: 'undecorated' | 'excluded' | 'unlisted' | 'same-shape' | 'same-name' | 'other-arguments';
  /** Whether it is a bean, and if not, why. It is `undecorated` only if a decorator is all that it lacks. */
  readonly status: 'bean' | 'excluded' | 'unlisted' | 'undecorated';
  /** The name of the source package that it is in. */
  readonly packageName: string | undefined;
}

/** Whether a package declares the bean's class. */
export const isOfLibrary = ({ class: { module } }: Component): boolean =>
  Boolean(module.isPackage || module.isFromPackage);

/** The methods of a bean that produce responses: its handlers and its error handlers. */
export const respondingMethodsOf = ({ controller, errorHandlers }: Component): RespondingMethod[] => [
  ...(controller?.handlers ?? []),
  ...errorHandlers,
];

/** Every injection point that a bean declares, whichever constructor is chosen. */
export const pointsOfComponent = ({ constructors, injections }: Component): InjectionPoint[] => [
  ...constructors.flatMap(({ parameters }) => parameters),
  ...injections.flatMap(({ points }) => points),
];

export const hasType = ({ types }: Component, { parts }: WantedType): boolean =>
  parts.every((part) => types.some((has) => fits(has, part)));
