const loud = (name: string) => `
  export interface Shape {} export class Thing {}
  Object.assign(globalThis, { ${name}: true });`;

export const MODULES = {
  'namespaces.case.ts': `
    namespace A.B { export const one = 1; export let count = 0; export function add() { return ++count; } }
    namespace A.B { export const two = one + 1; export const more = () => ++count; export const { x, y: [z] } = { x: 1, y: [2] }; }
    namespace Types { export interface Only {} }
    declare namespace Declared { const absent: number; }
    import Short = A.B;
    export import Exported = A.B.add;
    Short.add(); A.B.count += 10; Short.more();
    export const seen = [A, Exported()];`,
  'merging.case.ts': `
    class Album { static own = 1; } namespace Album { export class Label {} export const size = Album.own + 1; }
    function build() { return build.prefix; } namespace build { export const prefix = 'p'; }
    interface Box { a: number } const Box = { a: 1 };
    type Twin = string; function Twin() { return 2; }
    export { Box, Twin };
    export const seen = [Object.keys(Album), Album.Label.name, Album.size, build(), Box, Twin()];`,
  'loud-a.ts': loud('loadedA'),
  'loud-b.ts': loud('loadedB'),
  'loud-c.ts': loud('loadedC'),
  'loud-d.ts': loud('loadedD'),
  'loud-e.ts': loud('loadedE'),
  'loud-f.ts': loud('loadedF'),
  'loud-g.ts': loud('loadedG'),
  'loud-h.ts': loud('loadedH'),
  'elision.case.ts': `
    import { Thing } from './loud-a.js';
    import { type Shape } from './loud-b.js';
    import type { Thing as Typed } from './loud-c.js';
    import * as unused from './loud-e.js';
    import './loud-f.js';
    let typed: Thing | Shape | Typed | typeof unused | undefined;
    export const seen = Object.keys(globalThis).filter((key) => /^loaded[ABCEF]$/.test(key));`,
  'empty-import.case.ts': `import {} from './loud-d.js'; export const seen = 'loadedD' in globalThis;`,
  'empty-export.case.ts': `export {} from './loud-h.js'; export const seen = 'loadedH' in globalThis;`,
  'type-export.case.ts': `export { type Shape } from './loud-g.js'; export const seen = 'loadedG' in globalThis;`,
  'shadowing.case.ts': `
    import { add } from './live-counter.js';
    interface Twin { a: number } const Twin = { a: 1 };
    declare const injected: number | undefined; declare function absent(): void; declare class Ghost {}
    function over(a: string): string; function over(a: number): number; function over(a: unknown) { return a; }
    export default interface Default {}
    export { Twin };
    export const seen = [Twin, typeof injected, typeof absent, typeof Ghost, over(1), ((add: number) => add)(2), { add }.add.name];`,
  'interop-plain.cts': `declare const module: { exports: unknown }; module.exports = Object.assign(() => 'called', { size: 1 });`,
  'interop.case.ts': `
    // @ts-nocheck
    import plain from './interop-plain.cjs';
    import * as whole from './interop-plain.cjs';
    export const seen = import('./interop-plain.cjs').then((late) => [plain(), plain.size, whole.default(), late.default()]);`,
  'lowering.case.ts': `
    class Base { async greet() { return 'base'; } static kind() { return 'kind'; } get size() { return 1; } }
    class Child extends Base {
      async greet(...rest: unknown[]) { const inner = async () => (await super.greet()) + super.size; return (await inner()) + arguments.length; }
      static own = () => super.kind() + this.name;
    }
    const tag = (strings: TemplateStringsArray) => strings, site = () => tag\`a\`;
    const object = { n: 1, read() { return this?.n; } };
    async function faulty({ a }: any, b = a.b) {}
    async function* both() { const sent: unknown = yield* [1, Promise.resolve(2)]; return sent; }
    async function run() {
      const all = []; for await (const one of both()) all.push(one);
      const closures = []; for (let i = 0; i < 2; i++) closures.push(async () => i);
      try { JSON.parse('{'); } catch { all.push('caught'); }
      return [await new Child().greet(1, 2), Child.own(), site() === site(), object?.read(), (object?.read)(), all,
        await faulty(undefined).catch(() => 'rejected'), await closures[0](), { ...'ab' as any, ...null as any }];
    }
    export const seen = run();`,
  'live-counter.ts': `export let count = 0; export function add() { count++; } export function self(this: unknown) { return typeof this; }`,
  'live-barrel.ts': `export * from './live-counter.js'; export * as nested from './live-counter.js'; export { count as renamed } from './live-counter.js';`,
  'live.case.ts': `
    import { add, count, nested, renamed, self } from './live-barrel.js';
    add();
    export const seen = [count, renamed, nested.count, self()];`,
  'order-reader.ts': `export const setting = (globalThis as { setting?: string }).setting ?? 'unset';`,
  'order.case.ts': `
    Object.assign(globalThis, { setting: 'set' });
    import { setting } from './order-reader.js';
    export const seen = setting;`,
  'using.case.ts': `
    for (const name of ['dispose', 'asyncDispose']) (Symbol as any)[name] ??= Symbol.for('Symbol.' + name);
    const log: string[] = [];
    const open = (name: string, fails = false) => ({ [Symbol.dispose]() { log.push(name); if (fails) throw new Error(name); } });
    async function run() {
      { using a = open('a'), none = null, b = open('b'); log.push('body'); }
      for (using each of [open('x'), open('y')]) log.push('turn');
      { await using late = { async [Symbol.asyncDispose]() { log.push('late'); } }; await using plain = open('plain'); }
      try { using bad = open('bad', true); throw new Error('body'); }
      catch (error: any) { log.push(error.name, error.error.message, error.suppressed.message); }
      return log;
    }
    export const seen = run();`,
  'expressions.case.ts': `
    const id = <const T,>(value: T) => value, text = id<string>;
    const { a = 1, ...rest } = { a: undefined, b: 2, ...{ get c() { return 3; } } } satisfies object;
    const holder: { n?: { f?(): number }; m?: number } = {};
    holder.m ??= 2 ** 3; (holder.m as number)++; holder.m!++;
    async function* stream() { try { yield 1; yield 2; } finally { holder.n = {}; } }
    async function run() {
      for await (const first of stream()) break;
      return [text('t'), <number>a, rest, holder, holder.n?.f?.() ?? 'none', String.raw\`\\u{\${1_0}\`];
    }
    export const seen = run();`,
};

/** These need the whole program, which `isolatedModules` forbids. */
export const TYPE_EXPORTS = {
  'loud-i.ts': loud('loadedI'),
  'type-barrel.ts': `export { Shape } from './loud-i.js'; export const own = 1;`,
  'type-exports.case.ts': `import * as all from './type-barrel.js'; export const seen = [Object.keys(all), 'loadedI' in globalThis];`,
};

export const COMMONJS = {
  'assigned.ts': `function greet() { return 'hi'; } namespace greet { export const loud = 'HI'; } export = greet;`,
  'assigned-object.ts': `export = { size: 1 };`,
  'assignment.case.ts': `
    import greet = require('./assigned.js');
    import counter = require('./live-counter.js');
    import type Unused = require('./loud-c.js');
    import object from './assigned-object.js';
    export import again = require('./assigned-object.js');
    export const seen = [greet(), greet.loud, typeof counter.add, object.size];`,
};

/** What only CommonJS allows, and so Vitest, which runs ES modules, does not. */
export const MUTABLE_EXPORTS = {
  'patched.ts': `export function send() { return 'real'; } export const limit = 1;`,
  'patching.case.ts': `
    import patched = require('./patched.js');
    import { send } from './patched.js';
    Object.assign(patched, { send: () => 'patched' });
    export const seen = [send(), Object.keys(patched).sort()];`,
  'ring-a.case.ts': `import { early } from './ring-b.js'; export class Late {} export const seen = early;`,
  'ring-b.ts': `import { Late } from './ring-a.case.js'; export const early = typeof Late;`,
};
