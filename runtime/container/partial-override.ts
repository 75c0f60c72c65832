// A replacement is never wrapped, because tests compare it by identity and it may have `#private` members. What it lacks
// is instead defined on it, unenumerably, until its application closes.
import type { Container } from './container.js';

/** The public members of a bean that no type of it declares optional. */
export interface RequiredMembers {
  readonly methods?: readonly string[];
  readonly fields?: readonly string[];
}

type Replacement = Record<string, unknown>;

/** The getters of the members that were defined here. */
const stubs = new WeakSet<object>();

const isStub = (use: object, member: string): boolean =>
  stubs.has((Object.getOwnPropertyDescriptor(use, member) as { get: object } | undefined)?.get as object);

/** Whether a bean is overridden with something that does not have this method. */
export const lacks = (use: Replacement | undefined, method: string): boolean =>
  use !== undefined && (isStub(use, method) || !use[method]);

/** Makes each member that `use` lacks throw an error that names it. */
export function stubMissingMembers(
  { options, disposals }: Container,
  beanName: string,
  use: Replacement,
  { methods = [], fields = [] }: RequiredMembers,
): void {
  if (!Object.isExtensible(use)) return;
  // Without `only`, a test may rely on reading a missing field as `undefined`.
  const missing = [...methods, ...(options.only ? fields : [])].filter((member) => !has(use, member));
  for (const member of missing) {
    const fail = (): never => {
      throw new TypeError(
        `[prewire/invalid-override] The override of the bean '${beanName}' has no '${member}'. Add it to its 'use'.`,
      );
    };
    const get = methods.includes(member) ? () => fail : fail;
    const set = (value: unknown): void =>
      void Object.defineProperty(use, member, { value, writable: true, enumerable: true, configurable: true });
    stubs.add(get);
    Reflect.defineProperty(use, member, { get, set, configurable: true });
  }
  // This comes before any bean's destroy callbacks, and so runs after them.
  disposals.add(beanName, () => {
    for (const member of missing) if (isStub(use, member)) Reflect.deleteProperty(use, member);
  });
}

/** A mocking library's proxy makes its members up as they are read, or throws an error of its own. */
function has(use: Replacement, member: string): boolean {
  try {
    return member in use || use[member] !== undefined;
  } catch {
    return true;
  }
}
