/** What a piece of code may throw and call. Routines are shared, and those of recursive functions form cycles. */
export interface Routine {
  readonly effects: readonly Effect[];
}

export type Effect =
  /** `isDeclared` is set for a `@throws` tag. */
  | { readonly kind: 'throw'; readonly error: ThrownError; readonly isDeclared?: boolean }
  /** Code that no wiring can change. If it has the same `this`, its calls are those of the same bean. */
  | { readonly kind: 'run'; readonly routine: Routine; readonly hasSameThis: boolean }
  /** A method of `this`, which a bean may override or advise. `declared` runs if `this` is no bean. */
  | { readonly kind: 'own-call'; readonly method: string; readonly declared: Routine }
  | MethodCall
  | { readonly kind: 'try'; readonly body: Routine; readonly rethrows: ErrorTest }
  | { readonly kind: 'unseen'; readonly code: UnseenCode };

/** A call on an object that may be a bean. */
export interface MethodCall {
  readonly kind: 'call';
  /** Set if the object is a field of `this`. */
  readonly field: string | undefined;
  /** The declaration of the object's type. */
  readonly type: string;
  readonly method: string;
  /** What runs if the object is no bean. It is unset for a bean's class, whose component has its methods. */
  readonly declared: Routine | undefined;
}

/** Whose code it is that the build cannot see. Each may throw its own classes, and those of the ones before it. */
export const UNSEEN_CODE = ['platform', 'package', 'project'] as const;
export type UnseenCode = (typeof UNSEEN_CODE)[number];

/** Stands for JavaScript's `Error` in a lineage, since its declaration depends on the `lib` option. */
export const ERROR = 'Error';

export interface ThrownError {
  /** The declaration of its class and of each superclass, its own first. */
  readonly lineage: readonly string[];
  /** Set if a `@throws` tag names a class that is not in its scope. */
  readonly className?: string;
  /** The fields that hold a constant error status, with each status that they may hold. */
  readonly statuses: Readonly<Record<string, readonly number[]>>;
  readonly description: string | undefined;
}

/** A condition on a caught error. `maybe` depends on more than its class. */
export type ErrorTest =
  | boolean
  | 'maybe'
  | { readonly is: string }
  | { readonly not: ErrorTest }
  | { readonly all: readonly ErrorTest[] }
  | { readonly any: readonly ErrorTest[] };

/** The code of a bean. */
export interface BeanCode {
  /** False for a library's bean, of which the build has only an outline. */
  readonly isVisible: boolean;
  /** Its constructor and field initializers, or its `@Bean` method. */
  readonly creation: Routine;
  /** Its own and inherited methods, by name. */
  readonly methods: ReadonlyMap<string, Routine>;
}

/** What the code of an exception handler says of its response. */
export interface ErrorAnswer {
  readonly statuses: readonly AnsweredStatus[];
  /** The constant values that it gives `Content-Type`. */
  readonly mediaTypes: readonly string[];
  readonly rethrows: ErrorTest;
  /** It may return, and does not always throw. */
  readonly returns: boolean;
}

export interface AnsweredStatus {
  /** A constant, or the name of a field of the error. It is unset if it is only known at run time. */
  readonly status: number | string | undefined;
  readonly when: readonly ErrorTest[];
}

/** Whether a test may have this `outcome` for an error of this `lineage`. */
export function mayHold(test: ErrorTest, lineage: readonly string[], outcome = true): boolean {
  if (typeof test !== 'object') return test === 'maybe' || test === outcome;
  if ('is' in test) return lineage.includes(test.is) === outcome;
  if ('not' in test) return mayHold(test.not, lineage, !outcome);
  const [parts, needsEach] = 'all' in test ? [test.all, outcome] : [test.any, !outcome];
  return parts[needsEach ? 'every' : 'some']((part) => mayHold(part, lineage, outcome));
}
