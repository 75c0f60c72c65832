import type { MethodInfo, MethodInterceptor } from '../api/annotations.js';

/** Runs what is left of an advised call: the inner aspects, and then the method. */
type Next = (args: unknown[]) => unknown;

/** Puts `aspect` around `next`. An aspect that is not active is `undefined`, and adds nothing. */
export function around(aspect: MethodInterceptor | undefined, method: MethodInfo, target: object, next: Next): Next {
  if (!aspect) return next;
  const { value, beanName, methodName, parameters, result, beans } = method;
  return (args) =>
    aspect.invoke({
      value,
      beanName,
      methodName,
      parameters,
      result,
      beans,
      target,
      args,
      proceed: (others = args) => next([...others]),
    });
}

/** Calls `next`, and turns an error that it throws into a rejection. */
export function rejectingOnError(next: Next, args: unknown[]): unknown {
  try {
    return next(args);
  } catch (error) {
    return Promise.reject(error as Error);
  }
}

/** Gets an aspect that needs the bean which it advises, and so may not exist yet when that bean is called. */
export function aspectOnceCreated<T>(get: () => T, aspectName: string, { beanName, methodName }: MethodInfo): T {
  try {
    return get();
  } catch (cause) {
    if (!(cause instanceof ReferenceError)) throw cause;
    throw new Error(
      `[prewire/dependency-cycle] ${beanName}.${methodName} is called before its aspect '${aspectName}' is created, because the aspect depends on that bean. Make the call later, as in a Lifecycle's start(), or give the aspect a Provider.`,
      { cause },
    );
  }
}
