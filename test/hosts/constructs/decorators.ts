export const STANDARD_DECORATORS = {
  'standard.case.ts': `
    (Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');
    const log: string[] = [];
    const note = (label: string) => (log.push('made ' + label), (_: unknown, context: DecoratorContext) => {
      log.push([label, context.kind, String(context.name)].join());
      context.metadata![label] = true;
      context.addInitializer(() => void log.push('initialized ' + label));
    });
    const double = (_: undefined, __: ClassFieldDecoratorContext) => (value: number) => value * 2;
    const add = (_: undefined, __: ClassFieldDecoratorContext) => (value: number) => value + 1;
    const replace = <T extends new (...values: any[]) => object>(base: T, _: ClassDecoratorContext) =>
      class Replaced extends base { extra = true; };
    @note('class') @replace export class Subject {
      @note('field') @double @add field = 1;
      plain = log.push('plain');
      @note('accessor') accessor held = 2;
      @note('static') static shared = 3;
      @note('method') method() {}
      @note('getter') get size() { return 1; }
      @note('private') #hidden() {}
      constructor(readonly given = 4) {}
      static make() { return new Subject(); }
    }
    export const seen = [Object.entries(Subject.make()), Subject.name, Subject[Symbol.metadata], log];`,
};

const LEGACY = `
  export const log: unknown[] = [];
  export const note = (label: string): any => (log.push('made ' + label), (target: any, key?: string, third?: unknown) =>
    void log.push([label, typeof target, key, typeof third === 'object' ? Object.keys(third!) : third]));
  Object.assign(Reflect, {
    metadata: (key: string, value: unknown) => () => void log.push([key, [value].flat().map((type: any) => type?.name)]),
  });`;

export const LEGACY_DECORATORS = {
  'legacy-log.ts': LEGACY,
  'legacy-types.ts': `export class Clock {} export interface Shape {} export enum Size { Small } export type Id = string;`,
  'legacy.case.ts': `
    import { log, note } from './legacy-log.js';
    import { Clock, Size, type Id, type Shape } from './legacy-types.js';
    const replace = (base: any): any => class Replaced extends base { extra = true; };
    const trap: any = (target: object, key: string) => void Object.defineProperty(target, key, { get: () => 'trapped', set() {} });
    @note('class') @replace export class Subject {
      @note('field') field: Id = 'a';
      @note('unset') unset?: Size;
      @note('declared') declare declared: Date;
      @trap trapped = 'own';
      @note('static') static shared: number[] = [];
      static self = Subject.name;
      constructor(@note('parameter') readonly clock?: Clock, shape?: Shape) {}
      @note('method') async method(@note('argument') size: Size, text: string | null): Promise<void> {}
      @note('getter') get size(): number { return 1; }
      static make() { return new Subject(); }
    }
    export const seen = [Object.entries(Subject.make()), Subject.make().trapped, Subject.name, Subject.self, log.splice(0)];`,
  'legacy-accessor.case.ts': `
    import { log, note } from './legacy-log.js';
    class Subject { @note('accessor') accessor held: number = 1; }
    export const seen = [new Subject().held, log.splice(0)];`,
};
