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
    export interface Page<T> { items: T[] }
    export interface Column<Data, IsRequired> { data: Data; isRequired: IsRequired }
    type Data<C> = C extends Column<infer D, infer R> ? (R extends true ? D : D | null) : never;
    export type Row<Table> = { [Name in keyof Table & string]: Data<Table[Name]> } & {};`,
};
const IMPORT =
  "import type { ActiveRecord, Amount, Column, Day, Id, Page, Person, Point, Row, Stream, Subject, Task } from 'kit';";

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
  let call;
  beforeAll(async () => {
    const source = `${IMPORT}
      type Post = Row<{ title: Column<string, true>; bio: Column<string, false> }>;
      type Maybe<T> = T | undefined;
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

  test('a field that a package computes takes null where it would with the option', async () => {
    const post = { title: 't', bio: null };
    expect((await call('POST /posts', { json: post })).json).toEqual(post);
    expect((await call('POST /batch', { json: { rows: [post] } })).json).toEqual({ rows: [post] });
    expect((await call('POST /posts', { json: { title: null, bio: 'b' } })).status).toBe(400);
  });
});
