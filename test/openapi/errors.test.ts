import Ajv from 'ajv/dist/2020.js';
import { beforeAll, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';

const SHARED = `
  export enum Code { Gone = 410 }
  export const STATUS = { locked: 423 } as const;
  /** The thing is not there. */
  export class Missing extends HttpError { constructor(what: string) { super(404, 'No ' + what); } }
  export class Lost extends Missing {}
  export class Client extends HttpError { constructor(why: string, status = 400) { super(status, why); } }
  export class Locked extends Client { constructor() { super('It is locked.', STATUS.locked); } }
  /** The name is taken. */
  export class Taken extends Error {}
  export class Reserved extends Taken {}
  export class Refusal extends Error { constructor(readonly code: number) { super(); } }
  export class Slow extends Refusal { constructor() { super(429); } }
  export class Stale extends Error {}
  export class Broke extends Error {}
  export const EXPIRED = new HttpError(408);
  export const missing = (what: string) => new Missing(what);
  export function fail(status: number): never { throw new HttpError(status); }
  export function explain(error: unknown): never { if (error instanceof Taken) throw new Locked(); throw error; }
  export const checks = { age(): void { throw new HttpError(451); } };
  export class Email { constructor(text: string) { if (!text) throw new HttpError(422); } }
  export class Basket { close(): void { throw new Taken(); } static open(): void { throw new Locked(); } }
  export function even(n: number): void { if (n === 0) throw new HttpError(402); odd(n - 1); }
  function odd(n: number): void { if (n === 0) throw new HttpError(405); even(n - 1); }`;

const BEANS = `
  import { Broke, Locked, Missing, Refusal, Stale, Taken } from './shared.js';
  export interface Store { /** @throws 507 It is full. */ save(): void }
  @Component @Profile('!prod') export class Memory implements Store { save() { throw new Taken(); } }
  @Component @Profile('prod') export class Disk implements Store { save() { throw new Locked(); } }
  export interface Rule { check(): void }
  @Component export class First implements Rule { check() { throw new HttpError(402); } }
  @Component export class Second implements Rule { check() { throw new HttpError(403); } }
  export abstract class Base { run() { this.step(); } protected step(): void { throw new HttpError(402); } }
  export const Audited = annotation();
  @Aspect(Audited) export class Audit implements MethodInterceptor {
    invoke({ proceed }: MethodInvocation) { if (Date.now() < 0) proceed(); throw new HttpError(503); }
  }
  @Service export class Work extends Base {
    protected override step() { throw new Missing('step'); }
    plain() { super.step(); }
    @Audited audited() {}
    indirect() { this.audited(); }
    both(taken = true) { throw taken ? new Taken() : new Missing('one'); }
    async later() { this.both(); }
    each(work: () => void) { work(); }
    get owner(): string { throw new HttpError(401); }
  }
  @Component export class Ping { @Autowired pong!: Pong; go(): void { this.pong.go(); throw new HttpError(402); } }
  @Component export class Pong { @Autowired ping!: Ping; go(): void { if (Date.now()) throw new Locked(); this.ping.go(); } }
  @Component @Scope('request') export class Tenant { id = ''; constructor() { throw new HttpError(421); } }
  export interface Mailer { send(): void }
  @Configuration export class Setup { @Bean mailer(): Mailer { return { send() { throw new HttpError(502); } }; } }
  export interface Caller { name: string }
  @Component export class Callers implements ArgumentResolver<Caller> { resolve(): Caller { throw new HttpError(401); } }
  @Interceptor({ include: '/guarded' }) export class Guard implements HandlerInterceptor {
    preHandle(): boolean { throw new HttpError(403); }
    afterCompletion() { throw new Locked(); }
  }
  export class Money { cents = 0 }
  @Component export class Moneys implements Converter<Money> { convert(): Money { throw new Locked(); } }
  @Component export class Envelope implements ResponseBodyAdvice { beforeBodyWrite<T>(data: T): { data: T } { throw new Locked(); } }
  const problem = (status: number) => ResponseEntity.status(status, { status }).header('Content-Type', 'application/problem+json');
  @ControllerAdvice export class Advice {
    @ExceptionHandler(Taken) @ResponseStatus(409) taken() { return { taken: true }; }
    @ExceptionHandler refused({ code }: Refusal) { return ResponseEntity.status(code, { refused: true }); }
    @ExceptionHandler(Stale) stale(): never { throw new HttpError(412); }
    @ExceptionHandler(Broke) broke() { return problem(402); }
    @ExceptionHandler(SyntaxError) @ResponseStatus(418) syntax() { return { syntax: true }; }
  }`;

/** The body of a handler, and the error statuses of its operation. */
const BODIES = [
  ['', []],
  ['throw new HttpError(404)', [404]],
  ['throw new HttpError(Code.Gone)', [410]],
  ['throw new HttpError(this.flag ? 402 : STATUS.locked)', [402, 423]],
  ['throw new HttpError(this.status)', []],
  ["throw new Lost('x')", [404]],
  ["throw new Client('x')", [400]],
  ["throw new Client('x', 422)", [422]],
  ['throw new Locked()', [423]],
  ['throw new NotAcceptableError([])', [406]],
  ['throw EXPIRED', [408]],
  ["throw missing('x')", [404]],
  ['const error = new Locked(); throw error', [423]],
  ['fail(402)', [402]],
  ['checks.age()', [451]],
  ["new Email('')", [422]],
  ['const basket = new Basket(); basket.close()', [409]],
  ['for (const basket of [new Basket()]) basket.close()', [409]],
  ['const basket: unknown = new Basket(); (basket as Basket).close()', [409]],
  ['const basket: object = new Basket(); if (basket instanceof Basket) basket.close()', [409]],
  ['[1].forEach(shared.checks.age)', [418, 451]],
  ['this.rules.forEach((rule) => rule.check())', [402, 403, 418]],
  ['Basket.open()', [423]],
  ['even(3)', [402, 405]],
  ['this.#hidden()', [423]],
  ['throw new Reserved()', [409]],
  ['throw new Refusal(403)', [403]],
  ['throw new Slow()', [429]],
  ['throw new Stale()', [412]],
  ['throw new Broke()', [402]],
  ["JSON.parse('{')", [418]],
  ['this.store.save()', [409, 423, 507]],
  ['this.second.check()', [403]],
  ['for (const rule of this.rules) rule.check()', [402, 403]],
  ['this.provider.get().run()', [404]],
  ['this.tenant.get().id', [421]],
  ['this.mailer.send()', [502]],
  ['this.work.run()', [404]],
  ['this.work.plain()', [402]],
  ['this.work.owner', [401]],
  ['this.work.indirect()', [418, 503]],
  ['this.ping.go()', [402, 418, 423]],
  ['this.work.each(() => fail(402))', [402]],
  ['this.work.each(checks.age)', [451]],
  ['try { this.work.both() } catch {}', []],
  ['try { this.work.both() } finally {}', [404, 409]],
  ['try { this.work.both() } catch (error) { throw error }', [404, 409]],
  ['try { this.work.both() } catch { throw new Locked() }', [423]],
  ['try { this.work.both() } catch (error) { if (error instanceof Taken) return; throw error }', [404]],
  ['try { this.work.both() } catch (error) { if (!(error instanceof HttpError)) throw error }', [409]],
  [
    'try { this.work.both() } catch (error) { if (error instanceof Taken && this.flag) return; throw error }',
    [404, 409],
  ],
  ['try { this.work.both() } catch (error) { throw error instanceof Taken ? new Locked() : error }', [404, 423]],
  ['try { this.work.both() } catch (error) { explain(error) }', [404, 423]],
  ["try { JSON.parse('{') } catch {}", []],
  ['try { await this.work.later() } catch {}', []],
  ['try { return this.work.later() } catch {}', [404, 409]],
  ['await this.work.later().catch(() => undefined)', []],
  ['await this.work.later().catch(explain)', [404, 423]],
];

const CONTROLLER = `
  import * as shared from './shared.js';
  import { Basket, Broke, checks, Client, Code, Email, even, EXPIRED, explain, fail, Locked, Lost, missing } from './shared.js';
  import { Refusal, Reserved, Slow, Stale, STATUS, Taken } from './shared.js';
  import type { Caller, Mailer, Money, Ping, Rule, Store, Tenant, Work } from './beans.js';
  @RestController export class Api {
    flag = true;
    status = 404;
    hooks: Record<string, () => void> = { one: () => shared.fail(this.status) };
    constructor(
      private store: Store, private rules: Rule[], private second: Qualifier<Rule, 'second'>, private work: Work,
      private provider: Provider<Work>, private tenant: Provider<Tenant>, private ping: Ping, private mailer: Mailer,
    ) {}
    #hidden() { throw new Locked(); }
    ${BODIES.map(([body], index) => `@GetMapping('/${index}') async case${index}(): Promise<void> { ${body}; }`).join('\n')}
    @GetMapping('/wrapped') wrapped() { return { ok: true }; }
    @GetMapping('/guarded') guarded() {}
    @GetMapping('/resolved') resolved(caller: Caller) {}
    @GetMapping('/converted') converted(sum: RequestParam<Money>) {}
    @GetMapping('/conditional') @Preconditions('version') conditional() {}
    version(): Validators { throw missing('version'); }
    @GetMapping('/hook') hook() { this.hooks['one']!(); }
    /**
     * @throws {Locked | Slow}
     * @throws {@link Taken} Someone was first.
     * @throws {HttpError} 402 Pay first.
     * @throws 503 - Come back later.
     * @throws When it likes.
     */
    @GetMapping('/tagged') tagged() {}
  }
  `;

const UNIMPORTED = `@RestController export class Other { /** @throws {Taken} */ @GetMapping('/unimported') get() {} }`;

const errorStatuses = ({ responses }) =>
  Object.keys(responses)
    .map(Number)
    .filter((status) => status >= 400);

describe('errors that the code throws', () => {
  let project, app, paths, ajv;
  beforeAll(async () => {
    project = build({ 'shared.ts': SHARED, 'beans.ts': BEANS, 'app.ts': CONTROLLER, 'other.ts': UNIMPORTED });
    app = await project.start();
    const document = JSON.parse(project.read('prewire/openapi.json'));
    paths = document.paths;
    ajv = new Ajv({ strict: false }).addSchema({ components: document.components }, 'api');
  });

  async function expectDocumented(url, statuses) {
    const { responses } = paths[url].get;
    expect(errorStatuses({ responses })).toEqual(statuses);
    const answer = await app.fastify.inject(url);
    if (answer.statusCode < 400) return;
    if (statuses.length > 0) expect(statuses).toContain(answer.statusCode);
    const { content } = responses[answer.statusCode] ?? responses.default;
    const { schema } = content[answer.headers['content-type'].split(';')[0]];
    expect(ajv.validate(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')), answer.json())).toBe(true);
  }

  test.each(BODIES.map(([body, statuses], index) => ({ body, statuses, index })))('$body', ({ statuses, index }) =>
    expectDocumented(`/${index}`, statuses),
  );

  test.each([
    ['/wrapped', [423]],
    ['/guarded', [403]],
    ['/resolved', [401]],
    ['/converted', [400]],
    ['/conditional', [404, 412]],
    ['/tagged', [402, 409, 423, 429, 503]],
    ['/unimported', [409]],
  ])('%s', expectDocumented);

  const responsesOf = (body) => paths[`/${BODIES.findIndex(([one]) => one === body)}`].get.responses;

  test('a description is the text of a tag, a constant detail, the comment of the class, or the phrase', () => {
    expect(paths['/tagged'].get.responses).toMatchObject({
      402: { description: 'Pay first.' },
      409: { description: 'Someone was first.' },
      423: { description: 'It is locked.' },
      429: { description: 'Too Many Requests' },
      503: { description: 'Come back later.' },
    });
    expect(responsesOf("throw missing('x')")[404].description).toBe('The thing is not there.');
    expect(paths['/unimported'].get.responses[409].description).toBe('The name is taken.');
  });

  test("what a bean's code does is plain data, with none of the code of the beans that it calls", () => {
    const { code } = project.compile().model.components.find(({ label }) => label === 'Api');
    expect(structuredClone(code)).toEqual(code);
    expect(code.methods.get(`case${BODIES.findIndex(([body]) => body === 'this.work.run()')}`).effects).toEqual([
      { kind: 'call', field: 'work', type: expect.stringMatching(/^Work#/), method: 'run', declared: undefined },
    ]);
  });

  test('advice has the media type that it sets', () => {
    expect(Object.keys(responsesOf('throw new Broke()')[402].content)).toEqual(['application/problem+json']);
    expect(Object.keys(responsesOf('throw new Reserved()')[409].content)).toEqual(['application/json']);
  });

  test('advice that only a call which the build cannot follow may reach is allowed for under default', () => {
    expect(Object.keys(responsesOf('').default.content)).toEqual(['application/problem+json']);
    const { responses } = paths['/hook'].get;
    expect(responses[409]).toBeUndefined();
    expect(JSON.stringify(responses.default.content['application/json'])).toMatch(/taken.*refused|refused.*taken/);
  });
});

test('advice for any error is on every operation, and advice for the class of a package where one is called', () => {
  const project = build(`
    import Ajv, { ValidationError } from 'ajv';
    /** The pool is empty. */
    export class Starved extends Error {}
    @ControllerAdvice export class Advice {
      @ExceptionHandler(Error) @ResponseStatus(500) any() { return { failed: true }; }
      @ExceptionHandler(ValidationError) @ResponseStatus(422) invalid() { return { invalid: true }; }
      @ExceptionHandler http(error: HttpError) { return ResponseEntity.status(error.status, { detail: error.message }); }
    }
    @RestController export class Api {
      @GetMapping('/bare') bare() { return [1].join(); }
      /** @throws When it likes. */
      @GetMapping('/starved') starved() { throw new Starved(); }
      @GetMapping('/package') check() { new Ajv.default().compile({}); }
      @PostMapping('/body') add(body: RequestBody<{ a: string }>): string | undefined { throw new HttpError(409); }
    }`);
  const { paths } = JSON.parse(project.read('prewire/openapi.json'));
  expect(project.report).toBe('');
  expect(errorStatuses(paths['/bare'].get)).toEqual([500]);
  expect(paths['/starved'].get.responses[500].description).toBe('Internal Server Error');
  expect(errorStatuses(paths['/package'].get)).toEqual([422, 500]);
  expect(errorStatuses(paths['/body'].post)).toEqual([400, 404, 409, 413, 415, 500]);
  for (const status of [400, 404, 409, 413, 415, 'default'])
    expect(paths['/body'].post.responses[status].content['application/json'].schema.required).toEqual(['detail']);
});

test('advice that tells errors apart by their class has the status of the branch that each takes', () => {
  const project = build(`
    export class Gone extends Error {}
    export class Taken extends Error {}
    @ControllerAdvice export class Advice {
      @ExceptionHandler(Error) any(error: Error, reply: FastifyReply) {
        if (error instanceof Gone) return this.answer(reply, 410);
        return this.answer(reply, error instanceof HttpError ? error.status : error instanceof Taken ? 409 : 500);
      }
      answer(reply: FastifyReply, status: number) { reply.code(status).type('application/problem+json'); return { status }; }
    }
    @RestController export class Api {
      @GetMapping('/bare') bare() {}
      @GetMapping('/gone') gone() { throw new Gone(); }
      @GetMapping('/both') both() { throw Date.now() ? new Taken() : new HttpError(402); }
    }
    import type { FastifyReply } from 'fastify';`);
  expect(project.report).toBe('');
  const { paths } = JSON.parse(project.read('prewire/openapi.json'));
  expect(Object.values(paths).map(({ get }) => errorStatuses(get))).toEqual([[500], [402, 409, 500], [410, 500]]);
  for (const status of [500, 'default'])
    expect(Object.keys(paths['/bare'].get.responses[status].content)).toEqual(['application/problem+json']);
});

test('a library tells what it throws by its tags and by the constructors of its errors', () => {
  const project = build(`
    import { AccessDeniedError, PermitAll, PreAuthorize, RolesAllowed, type Authenticator, type Policy } from 'prewire/security';
    @Component export class Nobody implements Authenticator { authenticate() { return undefined; } }
    @Component export class Owner implements Policy { allows(): boolean { throw new HttpError(404); } }
    @Service export class Vault { @RolesAllowed(['admin']) open() {} @PreAuthorize(Owner) edit() {} }
    @RestController @PermitAll export class Api {
      constructor(private vault: Vault) {}
      @GetMapping('/free') free() {}
      @GetMapping('/open') open() { this.vault.open(); }
      @GetMapping('/edit') edit() { this.vault.edit(); }
      @GetMapping('/deny') deny() { throw new AccessDeniedError(); }
    }`);
  expect(project.report).toBe('');
  const { paths } = JSON.parse(project.read('prewire/openapi.json'));
  expect(['/free', '/open', '/edit', '/deny'].map((path) => errorStatuses(paths[path].get))).toEqual([
    [],
    [401, 403],
    [401, 403, 404],
    [403],
  ]);
});

test('the code of one bean does not change the order of the values of an enum in another', () => {
  const project = build(`
    @Service export class Early { last() { const all = ['omega', 'beta'] as const; return all[0].trim(); } }
    @RestController export class Late { @GetMapping('/') get(letter: RequestParam<'alpha' | 'beta' | 'omega'>) {} }`);
  const [{ schema }] = JSON.parse(project.read('prewire/openapi.json')).paths['/'].get.parameters;
  expect(schema.enum).toEqual(['alpha', 'beta', 'omega']);
});

test('long chains of calls and of operators do not overflow the stack', () => {
  const steps = Array.from({ length: 2000 }, (_, n) => `function step${n}(): void { step${n + 1}(); }`);
  const project = build(`
    ${steps.join('\n')} function step2000(): void { throw new HttpError(409); }
    @RestController export class Api { @GetMapping('/') get() { step0(); return ${'"a" + '.repeat(3000)} ''; } }`);
  expect(errorStatuses(JSON.parse(project.read('prewire/openapi.json')).paths['/'].get)).toEqual([409]);
});
