import type { Shape } from './shape.js';
import type { Location, Reference } from './source.js';
import type { WantedType } from './types.js';

/** What one call of `annotation()` declares. */
export interface AnnotationType {
  /** Unique, unlike a name. */
  readonly key: string;
  readonly name: string;
  readonly location: Location;
  /** Unset if generated code cannot import it. */
  readonly reference: Reference | undefined;
  /** Some code may pass it to `route.annotation`. */
  readonly isReadAtRunTime: boolean;
  /** If only classes with an interceptor's methods do so, their declarations. */
  readonly readers: readonly string[] | undefined;
  /** It comes from a package that is not among the project's libraries, so none of that package's beans are used. */
  readonly isUnlisted: boolean;
  /** Its methods are called outside any request. */
  readonly outsideRequests: boolean;
  /** Who may call a handler that has it, for reports. */
  readonly access: string | undefined;
}

/** A constant that may name classes and functions. */
export type AnnotationValue =
  | { readonly kind: 'scalar'; readonly value: string | number | bigint | boolean | null | undefined }
  | { readonly kind: 'list'; readonly items: readonly AnnotationValue[] }
  | { readonly kind: 'object'; readonly fields: ReadonlyMap<string, AnnotationValue> }
  | { readonly kind: 'reference'; readonly reference: Reference };

/** One annotation on a class or a member. */
export interface AnnotationUse {
  readonly type: AnnotationType;
  readonly value: AnnotationValue;
  readonly location: Location;
  readonly isOnClass: boolean;
  /** The beans that an application must have for it to work. */
  readonly requiredBeans: readonly RequiredBean[];
}

export interface RequiredBean {
  readonly type: WantedType;
  readonly name?: string;
  /** Set if the annotation's value names the bean by this class. */
  readonly class?: Reference;
  /** Several beans of the type are no ambiguity. */
  readonly mayBeSeveral?: boolean;
}

/** An annotation as it applies to one method, with what it asks the build to record. */
export interface MethodAnnotation {
  /** One use on a class is shared by all its methods, and one on a base class by all its subclasses. */
  readonly use: AnnotationUse;
  /** How far from the method it is written: 0 on it, and more on a method that it overrides, or on a class. */
  readonly distance: number;
  /** It takes the place of an annotation that it contradicts, which is an effect of its own. */
  readonly overrides?: boolean;
  readonly parameters: readonly { readonly classes?: readonly Reference[]; readonly codec?: CodecType }[] | undefined;
  readonly result: CodecType | undefined;
}

/** The `T` of a `Codec<T>`. */
export interface CodecType {
  readonly text: string;
  readonly location: Location;
  /** Unset for `void`. */
  readonly shapes: { readonly decoded: Shape; readonly encoded: Shape } | undefined;
  readonly isOptional: boolean;
}

/** A method of a bean that has annotations, its own or inherited. */
export interface BeanMethod {
  readonly name: string;
  readonly location: Location;
  /** It is a field that holds a function, which a subclass cannot override. */
  readonly isField: boolean;
  /** Where its class assigns it another function, which does not call this one. */
  readonly replacedAt: Location | undefined;
  readonly signature: MethodSignature;
  readonly annotations: readonly MethodAnnotation[];
  /** From `@Order` on the method. */
  readonly order: number | undefined;
  /** It has a decorator that is not Prewire's. */
  readonly hasForeignDecorator: boolean;
  /** The earliest step of its bean's creation that calls it, as far as the build can see. */
  readonly calledDuring: 'construction' | 'initialization' | undefined;
}

export interface MethodSignature {
  readonly parameters: readonly { readonly name: string; readonly type: string }[];
  readonly returnType: string;
  readonly returnsPromise: 'always' | 'maybe' | 'never';
}

/** What `@Aspect` declares. */
export interface AspectDeclaration {
  readonly annotation: AnnotationType;
  readonly location: Location;
  /** Its `invoke` always returns a promise. */
  readonly isAsync: boolean;
}

export const annotationOn = (method: BeanMethod | undefined, { key }: AnnotationType): MethodAnnotation | undefined =>
  method?.annotations.find(({ use }) => use.type.key === key);

export const codecsOf = ({ parameters = [], result }: MethodAnnotation): CodecType[] =>
  [...parameters.map(({ codec }) => codec), result].filter((codec) => codec !== undefined);

/** The annotation for which an interceptor's `unless` skips a handler. With the value `false`, it does not. */
export const exemptionOf = (
  method: BeanMethod | undefined,
  unless: readonly AnnotationType[],
): MethodAnnotation | undefined =>
  method?.annotations.find(
    ({ use: { type, value } }) =>
      unless.some(({ key }) => key === type.key) && !(value.kind === 'scalar' && value.value === false),
  );
