import type { Class } from '../api/decorator.js';

type Method = (...args: unknown[]) => unknown;

/**
 * An advised method that has another library's decorator too. One that binds the method, such as `@autobind`, puts it on
 * the instance, where it would hide the subclass's method and so skip the aspects.
 */
export class DecoratedMethod {
  /** What the base class's getter has given each instance. Running that getter again may hide the subclass's method again. */
  readonly #bound = new WeakMap<object, Method>();

  constructor(
    private readonly base: Class<object>,
    private readonly name: string,
  ) {}

  /** Stands for `super.name(...args)`. */
  call(target: object, args: unknown[]): unknown {
    return (this.#bound.get(target) ?? this.#inherited(target)).apply(target, args);
  }

  /** Runs at the end of construction, and makes sure that a call on `target` reaches `advised`. */
  protect(target: object, advised: Method): void {
    const inherited = this.#inherited(target);
    const isPerInstance = inherited !== Object.getOwnPropertyDescriptor(this.#owner, this.name)?.value;
    if (isPerInstance) this.#bound.set(target, inherited);
    else if (!Object.hasOwn(target, this.name)) return;
    else if (!(Reflect.get(target, this.name) as Method).name.startsWith('bound '))
      throw new Error(
        `[prewire/idle-annotation] A decorator has replaced ${this.base.name}.${this.name} on the instance, where aspects cannot reach it. Move the annotation or that decorator to another method.`,
      );
    Object.defineProperty(target, this.name, { value: advised.bind(target), configurable: true, writable: true });
  }

  #inherited(target: object): Method {
    return Reflect.get(this.base.prototype, this.name, target) as Method;
  }

  /** The prototype that declares the method. */
  get #owner(): object {
    let owner = this.base.prototype as object;
    while (!Object.hasOwn(owner, this.name)) owner = Object.getPrototypeOf(owner) as object;
    return owner;
  }
}
