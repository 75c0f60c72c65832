export const CLASSES = {
  'fields.case.ts': `
    const calls: string[] = [];
    class Base { constructor() { Object.assign(this, { early: 1, declared: 2 }); } }
    Object.defineProperty(Base.prototype, 'watched', { set() { calls.push('set'); } });
    const key = (name: string) => (calls.push(name), name as 'computed');
    const computed = key('computed');
    class Child extends Base {
      early?: number; declare declared: number; definite!: string; watched = 3; [computed] = 4;
      static unset?: number; static count = 1; static { this.count++; } static self = this.count;
    }
    abstract class Abstract { abstract missing: number; abstract run(): void; present = 1; }
    class Concrete extends Abstract { missing = 2; run() {} }
    export const seen = [Object.entries(new Child()), calls, Object.entries(Child), Object.entries(new Concrete())];`,
  'parameters.case.ts': `
    const order: string[] = [];
    class Base { constructor(public base = 'base') { order.push('base'); } }
    class Child extends Base {
      field = Object.keys(this).join();
      constructor(private readonly first: number, protected second = first + 1, public third?: string) {
        order.push('before'); super(); order.push(Object.keys(this).join());
      }
    }
    class Overloaded { constructor(a: string); constructor(a: number); constructor(readonly a: unknown) {} }
    function bound(this: unknown, a: number, b?: number) {}
    export const seen = [Object.entries(new Child(1)), order, Child.length, new Overloaded(1), bound.length];`,
  'initializers.case.ts': `
    // @ts-nocheck
    class Early { copy = this.given; constructor(readonly given: number) {} }
    const name = 'outer';
    class Shadow { field = name; constructor(readonly other = 1) {} }
    class Spread extends Array { size = 1; }
    class Optional { method?(): void; [key: string]: unknown; 'quoted name' = 1; 2 = 3; static inner = class { deep = 1 }; }
    export const seen = [new Early(1).copy, new Shadow().field, Object.entries(new Spread(1, 2)), new Optional(), new Optional.inner()];`,
  'private.case.ts': `
    class Safe {
      #value = 1; static #made = 0; #twice() { return this.#value * 2; } get #half() { return this.#value / 2; }
      static has(it: object) { return #value in it; }
      read() { this.#value ||= 5; return [this.#twice(), this.#half, ++Safe.#made]; }
    }
    export const seen = [new Safe().read(), Safe.has({}), Safe.has(new Safe()), Reflect.ownKeys(new Safe())];`,
  'accessor.case.ts': `
    class Counter { accessor count = 1; static accessor total = 2; accessor #hidden = 3; read() { return this.#hidden; } }
    const counter = new Counter(); counter.count++;
    export const seen = [counter.count, Counter.total, counter.read(), Object.keys(counter), 'count' in Counter.prototype];`,
  'errors.case.ts': `
    class NotFound extends Error { status = 404; constructor() { super('gone'); this.name = new.target.name; } }
    const error = new NotFound();
    export const seen = [error instanceof NotFound, String(error), Object.keys(error)];`,
  'names-other.ts': `
    export class Item {} export function make() {} export const arrow = () => {};
    export default class {}`,
  'names-function.ts': `export default function () {}`,
  'names-arrow.ts': `export default () => {};`,
  'names-default.case.ts': `
    import arrow from './names-arrow.js';
    import declared from './names-function.js';
    import Class from './names-other.js';
    export const seen = [arrow.name, declared.name, Class.name];`,
  'names.case.ts': `
    import * as other from './names-other.js';
    export class Item { static tag = Item.name; static of() { return new Item(); } }
    export function make() {}
    const arrow = () => {}, Expression = class { static count = 0; }, Named = class Inner {};
    function nested() { class Item {} const once = () => {}; return [Item.name, once.name, (function own() {}).name]; }
    class Methods { field = () => {}; async method() {} async *stream() {} static async create() {} }
    const methods = new Methods();
    async function later(a: number, b: number) {}
    const named = [Item, other.Item, make, other.make, arrow, other.arrow, Named, later];
    export const seen = [named.map(({ name }) => name), Item.tag, Item.of().constructor.name, nested(), later.length,
      [methods.method.name, methods.stream.name, Methods.create.name], Expression.count];`,
  'as-text.case.ts': `
    function sent() { const doubled = (n: number) => n * 2; function unit() { return 1; } return doubled(unit()) + doubled(2); }
    export const seen = new Function('return ' + sent)()();`,
  'beans.case.ts': `
    import { Service } from 'prewire';
    @Service export class Item { static tag = Item.name; static count = 1; field = Item.count; optional?: string; }
    export const seen = [Item.name, Item.tag, Object.entries(new Item())];`,
};
