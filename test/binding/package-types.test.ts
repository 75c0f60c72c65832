import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

const PACKAGE = {
  'node_modules/kit/package.json': '{ "name": "kit", "types": "index.d.ts" }',
  'node_modules/kit/index.d.ts': `
    export declare class Stream<T> { source?: Stream<T>; subscribe(): void; pipe(): void; forEach(): void }
    export declare class Subject<T> extends Stream<T> { closed: boolean }
    export declare class Day { private at; add(days: number): Day }
    export declare class Amount { digits: number[]; sign: number; plus(): Amount; toJSON(): string }
    export declare class Id { bytes: number[]; toJSON(): string }
    export interface Task { state: number; run: () => void; cancel: () => void; retry: () => void }
    export declare class Point { x: number; y: number }
    export declare class Person { name: string; greet(): string; initials(): string; toString(): string }
    export declare class ActiveRecord { save(): void; remove(): void; reload(): void }
    export declare class Cursor { items: Point[]; total: number; hasNext(): boolean; next(): Cursor; map(): void }
    export declare class Saved { id: number; at: Date; save(): void; remove(): void; reload(): void }
    export declare class Feed { source: Stream<number>; size: number; open(): void; close(): void; read(): void }
    export interface Page<T> { items: T[] }
    export interface Column<Data, IsRequired> { data: Data; isRequired: IsRequired }
    type Data<C> = C extends Column<infer D, infer R> ? (R extends true ? D : D | null) : never;
    export type Row<Table> = { [Name in keyof Table & string]: Data<Table[Name]> } & {};`,
};
const IMPORT =
  "import type { ActiveRecord, Amount, Column, Cursor, Day, Feed, Id, Page, Person, Point, Row, Saved, Stream, Subject, Task } from 'kit';";

describe('opaque-type', () => {
  /** The signature of a handler, and whether it is reported. */
  const CASES = [
    ['(): Stream<number>', true],
    ['(): Promise<Subject<string>[]>', true],
    ['(): { day?: Day }', true],
    ['(): Task', true],
    ['(): OwnStream', true],
    ['(body: RequestBody<{ amount: Amount }>): void', true],
    ['(body: RequestBody<Record<string, Readonly<Amount>>>): void', true],
    ['(query: RequestParam<{ from: Amount }>): void', true],
    ['(): { amount: Amount; id: Readonly<Id> }', false],
    ['(body: RequestBody<{ id: Id }>): void', false],
    ['(body: RequestBody<Page<Point>>): Page<Person>', false],
    ['(): Feed', true],
    ['(): Cursor', false],
    ['(body: RequestBody<Saved>): Saved', false],
    ['(): Entity', false],
    ['(): Worker', false],
    ['(): Handled', false],
  ];
  let report;
  beforeAll(() => {
    const handlers = CASES.map(
      ([signature], index) => `@PostMapping('/${index}') case${index}${signature} { throw 0; }`,
    );
    ({ report } = build({
      ...PACKAGE,
      'app.ts': `${IMPORT}
        interface OwnStream extends Stream<number> { name: string }
        interface Entity extends ActiveRecord { id: number }
        interface Handled extends Stream<number> {}
        class Worker { state = 1; a() {} b() {} c() {} }
        @Component export class Ids implements Converter<Id> { convert(text: string): Id { throw text; } }
        @Component export class Handling implements ResultHandler<Handled> { handle() {} }
        @RestController export class Cases { ${handlers.join('\n')} }`,
    }));
  });

  test.for(CASES.map((row, index) => [...row, index]))('%s: %s', ([, isReported, index]) => {
    expect(report.split(new RegExp(`Cases\\.case${index}\\b`)).length - 1).toBe(Number(isReported));
  });

  test('nothing else is said', () => {
    expect(report.match(/(error|warning) TS\d+/g)).toEqual(CASES.filter(([, is]) => is).map(() => 'warning TS990115'));
  });
});

describe('without strictNullChecks', () => {
  /** A type, a body, and whether that is valid. The checker takes neighbouring types for the same. */
  const TWINS = [
    ['Box<string | null>', { v: null }, true],
    ['Box<string>', { v: null }, false],
    ['Box<string>', {}, false],
    ['Box<Maybe<string>>', {}, true],
    ['Box<number>', { v: null }, false],
    ['Box<number | null>', { v: null }, true],
    ['Box<Box<string>[]>', { v: [{ v: null }] }, false],
    ['Box<Box<string | null>[]>', { v: [{ v: null }] }, true],
    ["Record<'a', string | null>", { a: null }, true],
    ["Record<'a', string>", { a: null }, false],
    ['Record<string, string>', { a: null }, false],
    ['Record<string, string | null>', { a: null }, true],
    ['Filled<Note>', { a: null }, false],
    ['{ notes: Partial<Filled<Note>>[] }', { notes: [{ a: null }] }, false],
    ['Required<Note>', { a: null }, true],
    ['DeepPartial<{ note: Note }>', { note: { a: null } }, true],
  ];
  let call;
  beforeAll(async () => {
    const source = `${IMPORT}
      type Post = Row<{ title: Column<string, true>; bio: Column<string, false> }>;
      type Maybe<T> = T | undefined;
      interface Box<T> { v: T }
      interface Note { a: string | null }
      type Filled<T> = { [K in keyof T]-?: NonNullable<T[K]> };
      type DeepPartial<T> = T extends object ? { [K in keyof T]?: DeepPartial<T[K]> } : T;
      @RestController
      export class Twins {
        ${TWINS.map(([type], index) => `@PostMapping('/twins/${index}') case${index}(body: RequestBody<${type}>) {}`).join('\n')}
      }
      abstract class Crud<T> { @PostMapping('/batch') batch(body: RequestBody<{ rows: T[] }>) { return body; } }
      @Component export class Optional { constructor(readonly port: Value<number | undefined, 'no.such.key'>) {} }
      @RestController
      export class Posts extends Crud<Post> {
        @PostMapping('/posts') add(body: RequestBody<Post>) { return body; }
        @PostMapping('/maybe') maybe(body: RequestBody<Post | undefined>) { return { has: !!body }; }
        @GetMapping('/find') find(a: RequestParam<string | undefined>, b: RequestHeader<Maybe<number>>, c: RequestParam<string | null>) {
          return { a, b, c };
        }
        @GetMapping('/items') items(a: RequestParam<{ n: number | undefined; m: number }>) { return a; }
      }`;
    call = await serve(build({ ...PACKAGE, 'app.ts': source }, { compilerOptions: { strict: false } }));
  });

  test('undefined or null within a marker makes a parameter optional', async () => {
    expect((await call('GET /find')).json).toEqual({ c: null });
    expect((await call('GET /find?a=x&c=y', { headers: { b: '1' } })).json).toEqual({ a: 'x', b: 1, c: 'y' });
    expect((await call('POST /maybe')).json).toEqual({ has: false });
    expect((await call('GET /items')).status).toBe(400);
    expect(call.app.get('optional').port).toBeUndefined();
  });

  test.for(TWINS.map((row, index) => [...row, index]))('%s takes %j: %s', async ([, json, isValid, index]) => {
    expect((await call(`POST /twins/${index}`, { json })).status === 400).toBe(!isValid);
  });

  test('a field that a package computes takes null where it would with the option', async () => {
    const post = { title: 't', bio: null };
    expect((await call('POST /posts', { json: post })).json).toEqual(post);
    expect((await call('POST /batch', { json: { rows: [post] } })).json).toEqual({ rows: [post] });
    expect((await call('POST /posts', { json: { title: null, bio: 'b' } })).status).toBe(400);
  });
});
