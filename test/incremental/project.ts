// A project in which each part has several versions. An edit is a change from one version of a part to another.

const IMPORTS = `
  import { annotation, Aspect, Bean, Component, Configuration, ControllerAdvice, createApplication, ExceptionHandler, GetMapping,
    HttpError, Interceptor, PostMapping, Profile, ResponseStatus, RestController, Service } from 'prewire';
  import type { ArgumentResolver, Codec, Converter, Exchange, Int, MethodInvocation, PathVariable, RequestBody, RequestParam,
    ResultHandler, Value } from 'prewire';`;

const source = (text) => `${IMPORTS}\n${text}\nexport {};`;

const versionsOf = (path, ...texts) => texts.map((text) => ({ [path]: text === null ? null : source(text) }));

const controller = (name, body, head = '') => `
  import type { Address, Json, Page, Pet, Status } from './model/index.js';
  import { Base } from './base.js';
  import { Audited, Label } from './annotations.js';
  import type { Store } from './store.js';
  import type { Money, Tenant, Report } from './values.js';
  ${head}
  @RestController('/${name.toLowerCase()}') export class ${name} ${body}`;

const pet = (fields, status = "'available' | 'sold'") => `
  import type { Address } from './index.js';
  export type Status = ${status};
  export type Json = string | Json[] | { [key: string]: Json };
  export interface Page<T> { items: T[]; next?: { cursor: string } }
  export interface Pet { id: Int; status: Status; home: Address; parent?: Pet; ${fields} }`;

const library = (field) => ({
  'node_modules/shapes/package.json': '{ "name": "shapes", "types": "index.d.ts" }',
  'node_modules/shapes/index.d.ts': `export interface Point { x: number; ${field} }`,
});

/** The first version of each is that of the project at the start. */
export const PARTS = {
  model: versionsOf(
    'src/model/pet.ts',
    pet('name: string'),
    pet('/** The name. @minLength 2 */ name: string'),
    pet('/** @maxLength 9 */ name: string; tags: ("b" | "a")[]', "'sold' | 'lost' | 'available'"),
    pet('/** @NotBlank */ name: string'),
    pet('name: string; broken: any'),
  ),
  barrel: ['./street.js', './postal.js'].map((from) => ({
    'src/model/index.ts': `export * from './pet.js'; export type { Address } from '${from}';`,
  })),
  street: versionsOf(
    'src/model/street.ts',
    'export interface Address { street: string; since: Era }',
    "import type { Point } from 'shapes'; export interface Address { street: string; at: Point; since: Era }",
  ),
  postal: versionsOf(
    'src/model/postal.ts',
    'export interface Address { /** @pattern ^\\d+$ */ code: string }',
    'export class Address { code = "0" }',
  ),
  globals: ['type Era = number;', "type Era = 'old' | 'new';"].map((text) => ({ 'src/globals.d.ts': text })),
  augmentation: versionsOf(
    'src/more.ts',
    null,
    "declare module './model/pet.js' { interface Pet { /** @minimum 0 */ age: number } }",
  ),
  library: [library(''), library('y: number')],
  base: versionsOf(
    'src/base.ts',
    "export abstract class Base { @GetMapping('/ping') ping() { return { ok: true }; } }",
    "export abstract class Base { @GetMapping('/alive') ping() { return { at: new Date() }; } }",
    `import { Audited } from './annotations.js';
     export abstract class Base { @Audited({ level: 1 }) @GetMapping('/ping') ping() { return 'pong'; } }`,
  ),
  annotations: ['', '/** @minimum 2 */'].map((comment) => ({
    'src/annotations.ts': source(`
      export const Audited = annotation<{ ${comment} level: number }>();
      export const Label = annotation<string>();
      @Aspect(Audited) export class Auditor { invoke(call: MethodInvocation) { return call.proceed(); } }`),
  })),
  guard: versionsOf(
    'src/guard.ts',
    null,
    `import { Label } from './annotations.js';
     @Interceptor export class Guard { preHandle({ route }: Exchange) { return route.annotation(Label) !== 'no'; } }`,
  ),
  store: versionsOf(
    'src/store.ts',
    'export interface Store { load(): void } @Service export class Memory implements Store { load() {} }',
    'export interface Store { load(): void } export class Memory implements Store { load() {} }',
    `export interface Store { load(): void }
     @Configuration export class Stores { @Bean store(url: Value<string, 'url'>): Store { return { load() {} }; } }`,
  ),
  implementation: versionsOf(
    'src/sql.ts',
    null,
    `import type { Store } from './store.js'; import { Gone } from './errors.js';
     @Service @Profile('sql') export class Sql implements Store { load() { throw new Gone(); } }`,
    `import type { Store } from './store.js';
     export class Sql implements Store { load() { throw new HttpError(409); } }`,
  ),
  errors: [410, 423].map((status) => ({
    'src/errors.ts': source(`export class Gone extends HttpError { constructor() { super(${status}); } }`),
  })),
  advice: versionsOf(
    'src/advice.ts',
    null,
    `import { Gone } from './errors.js'; import type { Address } from './model/index.js';
     @ControllerAdvice export class Advice { @ExceptionHandler(Gone) @ResponseStatus(404) gone(): Address { throw new Error(); } }`,
  ),
  envelope: versionsOf(
    'src/envelope.ts',
    null,
    `import type { ResponseBodyAdvice } from 'prewire'; import type { Address } from './model/index.js';
     @Component export class Envelope implements ResponseBodyAdvice {
       beforeBodyWrite<T>(data: T): { data: T; from?: Address } { return { data }; }
     }`,
  ),
  values: versionsOf(
    'src/values.ts',
    `export type Money = string & { unit?: 'EUR' }; export interface Tenant { id: string } export class Report { rows = 0 }
     @Component export class Tenants implements ArgumentResolver<Tenant> { resolve() { return { id: '' }; } }`,
    "export type Money = string & { unit?: 'EUR' }; export interface Tenant { id: string } export class Report { rows = 0 }",
  ),
  extensions: versionsOf(
    'src/extensions.ts',
    null,
    "import type { Money } from './values.js'; @Component export class Moneys implements Converter<Money> { convert(text: string) { return text; } }",
    "import type { Report } from './values.js'; @Component export class Reports implements ResultHandler<Report> { handle() {} }",
  ),
  first: versionsOf(
    'src/a.ts',
    controller('A', `{ @PostMapping() add(pet: RequestBody<Pet>): Page<Pet> { return { items: [pet] }; } }`),
    controller(
      'A',
      `extends Base { @GetMapping() find(status: RequestParam<'sold' | 'z' | 'available'>) { return { ok: true }; } }`,
    ),
    controller(
      'A',
      `{ @PostMapping() add(body: RequestBody<Json>): Pick<Pet, 'status' | 'id'> { throw new HttpError(422); } }`,
    ),
    controller('A', `{ @GetMapping('/{id}') one(di: PathVariable<Int>) {} }`),
    controller('A', '{ @GetMapping( '),
    null,
  ),
  second: versionsOf(
    'src/b.ts',
    controller(
      'B',
      `extends Base {
        constructor(private readonly store: Store, codec: Codec<Pet>) { super(); }
        @Audited({ level: 2 }) @PostMapping() add(pet: RequestBody<Omit<Pet, 'id'>>, price: RequestParam<Money>): Page<Pet> {
          this.store.load();
          return { items: [] };
        }
        @Label('b') @GetMapping('/kinds') kinds(kind: RequestParam<(typeof KINDS)[number]>): Record<Status, Address> | Report { throw new Error(); }
      }`,
      "const KINDS = ['z', 'sold', 'a'] as const;",
    ),
    controller('B', `{ @Audited({ level: 2 }) @GetMapping() mine(tenant: Tenant): Partial<Pet> { return {}; } }`),
  ),
  renamed: [
    ['src/c.ts', 'src/0.ts'],
    ['src/0.ts', 'src/c.ts'],
  ].map(([present, absent]) => ({
    [present]: source(
      controller(
        'C',
        `extends Base { @PostMapping() all(home: RequestBody<{ to: Address }>): Pet[] | { ok: boolean } { return []; } }`,
      ),
    ),
    [absent]: null,
  })),
  feature: versionsOf(
    'src/secured.ts',
    null,
    ...['User', 'Principal'].map(
      (type) => `import type { Authenticator, Principal } from 'prewire/security';
        export interface User extends Principal { id: number }
        @Component export class Tokens implements Authenticator { authenticate(): ${type} | undefined { return undefined; } }
        @RestController export class Me { @GetMapping('/me') me(user: User) { return user; } }`,
    ),
  ),
  main: versionsOf('src/main.ts', 'await createApplication();', 'await createApplication({ openapi: true });'),
};

/** The options of the compiler and of the plugin entry. */
export const OPTIONS = [
  [{}, {}],
  [{ strictNullChecks: false }, {}],
  [{}, { forms: false }],
  [{}, { exclude: ['src/a.ts'] }],
];
