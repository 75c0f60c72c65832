/** A class, interface or type alias with its type arguments. Two types are the same only if both parts are equal. */
export interface DeclaredType {
  readonly declaration: string;
  /** A key for each argument. */
  readonly arguments: readonly string[];
}

/** The key of `any` and `unknown`, which as an argument of a wanted type stand for every type. */
export const WILDCARD = '?';

export const keyOf = (type: DeclaredType): string =>
  type.arguments.length === 0 ? type.declaration : `${type.declaration}<${type.arguments.join(',')}>`;

/** The declaration of one of Prewire's own types. */
export const declaredByPrewire = (name: string): string => `${name}#prewire`;

/** A type that a bean has. */
export interface Supertype extends DeclaredType {
  /** Spring's type-difference weight: how far the bean's class is from it. */
  readonly distance: number;
}

/** The type that an injection point asks for. */
export interface WantedType {
  /** A bean must have them all. There are several for an intersection. */
  readonly parts: readonly DeclaredType[];
  readonly text: string;
}

export const keyOfWanted = ({ parts }: WantedType): string => parts.map(keyOf).join('&');

export function fits(has: DeclaredType, wanted: DeclaredType): boolean {
  return (
    has.declaration === wanted.declaration &&
    wanted.arguments.every((key, index) => key === WILDCARD || key === has.arguments[index])
  );
}

/** One of the interfaces by which a bean extends Prewire, such as `Converter<Money>`. */
export function extensionType(name: string, argument?: { readonly key: string; readonly text: string }): WantedType {
  const parts = [{ declaration: declaredByPrewire(name), arguments: argument ? [argument.key] : [] }];
  return { parts, text: argument ? `${name}<${argument.text}>` : name };
}

/** The type that every bean matches. */
export const ANY_TYPE: WantedType = { parts: [], text: 'unknown' };
