export const ENUMS = {
  'enum-base.ts': `
    export enum Base { Text = 'text', Reader = 1 }
    export const TEXT = 'constant', NUMBER = 4;
    export const enum Fixed { Five = 5, Why = 'y' }
    export namespace Outer { export const enum Inner { Deep = 3 } }`,
  'enum-plain.case.ts': `
    enum Counted { A, B = 5, C, 'odd name' = 1.5 }
    export enum Named { A = 'a', B = 'b' }
    export const seen = [Counted, Named, Counted[5]];`,
  'enum-imported.case.ts': `
    import { Base, Fixed } from './enum-base.js';
    enum Role { Reader = Base.Reader, Writer, Text = Base.Text, Five = Fixed.Five, Six, Why = Fixed.Why }
    export const seen = Role;`,
  'enum-constants.case.ts': `
    import { NUMBER, TEXT } from './enum-base.js';
    const local = 'local';
    enum Mixed { Text = TEXT, Template = \`\${TEXT}-\${NUMBER}\`, Local = local, Number = NUMBER * 2, Next }
    export const seen = Mixed;`,
  'enum-computed.case.ts': `
    enum Flags { A = 1 << 0, B = 1 << 1, Both = A | B, Length = 'abc'.length, Large = 1 / 0, Not = ~A }
    enum Merged { A }
    enum Merged { B = A + 1, C }
    namespace Merged { export const parse = (name: 'A') => Merged[name]; }
    function inner() { enum Local { A = 2, B } return Local; }
    export const seen = [Flags, Merged, Merged.parse('A'), inner()];`,
  'enum-early.case.ts': `
    const early = () => Late.One;
    export const seen = [early()];
    const enum Late { One = 1 }`,
  'enum-negative.case.ts': `enum Signed { A = -1, B, C = +3 } export const seen = Signed;`,
  'enum-cycle.case.ts': `
    import { value } from './enum-cycle-back.js';
    export const enum Key { One = 1 }
    export const seen = value;`,
  'enum-cycle-back.ts': `import { Key } from './enum-cycle.case.js'; export const value = Key.One;`,
  'enum-loud.ts': `export const enum Quiet { One = 1 } Object.assign(globalThis, { isEnumLoaded: true });`,
  'enum-elided.case.ts': `import { Quiet } from './enum-loud.js'; export const seen = [Quiet.One, 'isEnumLoaded' in globalThis];`,
  'enum-barrel.ts': `export { Fixed as Renamed } from './enum-base.js'; export * from './enum-base.js';`,
  'enum-through.case.ts': `
    import * as all from './enum-barrel.js';
    import { Renamed } from './enum-barrel.js';
    export const seen = [all.Fixed['Why'], all.Outer.Inner.Deep, Renamed.Five.toFixed(1)];`,
};

/** These need the whole program, which `isolatedModules` forbids. */
export const DECLARED_ENUMS = {
  'enum-ambient.d.ts': `declare const enum Ambient { Answer = 42 }`,
  'enum-ambient.case.ts': `enum Own { A = Ambient.Answer, B } export const seen = [Own, Ambient.Answer];`,
};
