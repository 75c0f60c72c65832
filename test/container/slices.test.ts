import { beforeEach, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';

const project = build(`
  import { EventListener, EventPublisher } from 'prewire/events';
  import { Scheduled } from 'prewire/scheduling';
  import { Cacheable, CacheEvict } from 'prewire/cache';
  import { PermitAll, PreAuthorize, RolesAllowed, type Authenticator, type Policy, type Principal } from 'prewire/security';
  import { Transactional, TransactionContext, type TransactionManager } from 'prewire/transactions';
  export const log: string[] = [];
  class Noted { constructor() { log.push(new.target.name); } }

  @Component export class Pool extends Noted implements Lifecycle, HealthIndicator {
    constructor(url: Value<string, 'database.url'>) { super(); }
    start() { log.push('connected'); }
    isReady() { return false; }
  }
  @Service export class Pets extends Noted {
    limit = 3;
    note?: string;
    private secret = 1;
    constructor(pool: Pool) { super(); }
    find(id: string) { return 'real ' + id; }
    remove(id: string) {}
  }

  @Component export class Tokens extends Noted implements Authenticator {
    authenticate({ request }: Exchange) {
      const name = request.headers.authorization;
      return name ? { name, roles: [name] } : undefined;
    }
  }
  @Component export class IsOwner extends Noted implements Policy { allows({ name }: Principal) { return name === 'owner'; } }
  @Interceptor({ include: '/pets/locked/**' }) export class Lock extends Noted { preHandle() { return false; } }
  @Interceptor({ include: '/staff/**' }) export class StaffOnly extends Noted { preHandle() { return false; } }
  @Component export class Firewall extends Noted {
    constructor(app: Application) {
      super();
      app.fastify.addHook('onRequest', async (request, reply) => { if (request.headers['x-banned']) await reply.code(429).send(); });
    }
  }
  export class Tenant { constructor(readonly name: string) {} }
  @Component export class Tenants extends Noted implements ArgumentResolver<Tenant> { resolve(): Tenant { throw new RangeError('no tenant'); } }
  export class Tag { constructor(readonly text: string) {} }
  @Component export class Tags extends Noted implements Converter<Tag> { convert(text: string) { return new Tag(text.toUpperCase()); } }
  @ControllerAdvice export class Errors extends Noted {
    @ExceptionHandler(RangeError) @ResponseStatus(422) range(error: RangeError) { return { reason: error.message }; }
  }
  @RestController('/pets') export class PetController extends Noted {
    constructor(readonly pets: Pets) { super(); }
    @GetMapping('/{id}') find(id: PathVariable<string>) { return this.pets.find(id); }
    @DeleteMapping('/{id}') @RolesAllowed(['admin']) remove(id: PathVariable<string>) {}
    @PutMapping('/{id}') @PreAuthorize(IsOwner) replace(id: PathVariable<string>) {}
    @GetMapping('/locked/door') door() { return 'open'; }
    @GetMapping('/of/tenant') ofTenant(tenant: Tenant) { return tenant.name; }
    @GetMapping('/tags/{tag}') @PermitAll tag(tag: PathVariable<Tag>) { return tag.text; }
  }
  @RestController export class Staff extends Noted {
    @GetMapping('/pets/report') @RolesAllowed(['admin']) report() { return 'report'; }
    @PostMapping('/staff/hire') hire(person: RequestBody<{ name: string }>) {}
  }

  @Component export class Manager extends Noted implements TransactionManager {
    readonly context = new TransactionContext<any>();
    async begin(): Promise<any> { return { commit: async () => void log.push('commit'), rollback: async () => void log.push('rollback') }; }
  }
  export class Ordered { constructor(readonly count: number) {} }
  @Service export class Orders extends Noted {
    constructor(private events: EventPublisher) { super(); }
    @Transactional async place(count: number) { await this.events.publish(new Ordered(count)); }
  }
  @Component export class Stock extends Noted { @EventListener reserve({ count }: Ordered) { if (count > 5) throw new Error('sold out'); } }
  @Component export class Sweeper extends Noted { @Scheduled({ fixedRate: '1h' }) sweep() { log.push('swept'); } }
  @Component export class Prices extends Noted { @Cacheable({ name: 'prices', ttl: '1m' }) async of(id: string): Promise<number> { return 1; } }
  @Component export class Repricer extends Noted { @CacheEvict({ name: 'prices' }) async change(id: string) {} }

  export abstract class Mailer extends Noted {}
  @Component @Primary @Profile('test') export class FakeMailer extends Mailer {}
  @Component export class Smtp extends Mailer {}
  @Component @Lazy export class Printer extends Noted { @PostConstruct async warm() {} }
  @Component export class Hen extends Noted { @Autowired egg!: Egg; }
  @Component export class Egg extends Noted { @Autowired hen!: Hen; }
  export class Client extends Noted {}
  @Configuration export class Clients extends Noted { @Bean client(hen: Hen): Client { return new Client(); } }
  @Component export class Newsletter extends Noted {
    constructor(mailer: Mailer, readonly printer: Provider<Promise<Printer>>, client: Client) { super(); }
  }
  @Component @Profile('broken') export class Broken { constructor() { throw new Error('no luck'); } }`);

const classes = () => project.module();
const created = () => classes().log.toSorted();
beforeEach(() => void (classes().log.length = 0));

const pets = (use = { find: (id) => `fake ${id}` }, more = {}) =>
  project.start({ only: [classes().PetController], overrides: [{ bean: classes().Pets, use }], ...more });
const send = (app, method, url, authorization, headers = {}) =>
  app.fastify.inject({ method, url, headers: { ...(authorization && { authorization }), ...headers } });

describe('only', () => {
  test('starts a controller with its guards, and nothing that only a replaced bean needed', async () => {
    const app = await pets();
    expect(created()).toEqual(['Errors', 'Firewall', 'IsOwner', 'Lock', 'PetController', 'Tags', 'Tenants', 'Tokens']);
    expect((await send(app, 'GET', '/pets/1', 'ada')).body).toBe('fake 1');
  });

  test("is opt-in: without it, a replaced bean's dependencies start", async () => {
    await pets({}, { only: undefined, config: { 'database.url': 'x', 'scheduling.enabled': false } });
    expect(created()).toEqual(expect.arrayContaining(['Pool', 'connected', 'Staff']));
  });

  test('answers as the whole application does, also with the controller replaced', async () => {
    const requests = [
      [401, 'GET', '/pets/1'],
      [429, 'GET', '/pets/1', 'ada', { 'x-banned': '1' }],
      [403, 'GET', '/pets/locked/door', 'ada'],
      [422, 'GET', '/pets/of/tenant', 'ada'],
      [403, 'DELETE', '/pets/1', 'ada'],
      [204, 'DELETE', '/pets/1', 'admin'],
      [403, 'PUT', '/pets/1', 'ada'],
      [204, 'PUT', '/pets/1', 'owner'],
      [200, 'GET', '/pets/tags/a'],
      [404, 'GET', '/nowhere', 'ada'],
    ];
    const statuses = (app, some = requests) =>
      Promise.all(some.map(async ([, ...request]) => (await send(app, ...request)).statusCode));
    const expected = requests.map(([status]) => status);
    expect(await statuses(await project.start({ config: { 'database.url': 'x' } }))).toEqual(expected);
    expect(await statuses(await pets())).toEqual(expected);
    const replaced = await project.start({ only: [], overrides: [{ bean: 'petController', use: {} }] });
    expect(await statuses(replaced, requests.slice(0, 4))).toEqual(expected.slice(0, 4));
  });

  test("keeps an absent controller's requests from a worse match", async () => {
    const app = await pets();
    for (const [method, url] of [
      ['GET', '/pets/report'],
      ['POST', '/staff/hire'],
    ]) {
      expect((await send(app, method, url, 'ada')).json()).toMatchObject({
        status: 501,
        detail:
          "[prewire/missing-bean] The bean 'staff' is not started, because nothing in 'only' needs it. Add it to 'only'.",
      });
    }
  });

  test('refuses to get an absent bean', async () => {
    const app = await pets();
    expect(() => app.get(classes().Pool)).toThrow("'pool' is not started, because nothing in 'only' needs it");
    await expect(app.getAsync('printer')).rejects.toThrow("Add it to 'only'");
  });

  test('reads the settings, and runs the Lifecycle and the health check, of only those that start', async () => {
    const ready = async (app) => (await app.fastify.inject('/health/ready')).json().checks;
    expect(await ready(await pets({}, { health: true }))).toEqual({});
    await expect(project.start({ only: ['pets'] })).rejects.toThrow('database.url');
    classes().log.length = 0;
    const app = await project.start({ only: ['pets'], health: true, config: { 'database.url': 'x' } });
    expect(classes().log).toEqual(['Pool', 'Pets', 'connected']);
    expect(await ready(app)).toEqual({ pool: 'DOWN' });
  });

  test('keeps the manager of a transaction, and the listeners that may undo it', async () => {
    const orders = (await project.start({ only: ['orders'] })).get('orders');
    expect(created()).toEqual(['Manager', 'Orders', 'Stock']);
    await orders.place(1);
    await expect(orders.place(6)).rejects.toThrow('sold out');
    expect(classes().log.slice(-2)).toEqual(['commit', 'rollback']);
    const alone = await project.start({ only: ['orders'], overrides: [{ bean: 'stock', use: {} }] });
    await expect(alone.get('orders').place(6)).resolves.toBeUndefined();
  });

  test('does not start the beans in a list that only describes them', async () => {
    await (await project.start({ only: ['repricer'] })).get('repricer').change('a');
    expect(created()).not.toContain('Prices');
  });

  test('runs schedules only if it names the scheduler', async () => {
    const app = await project.start({ only: ['sweeper'] });
    expect(() => app.get('prewireScheduler')).toThrow("'only'");
    expect(created()).toEqual(['Sweeper']);
    await project.start({ only: ['prewireScheduler'] });
    await expect.poll(created).toContain('swept');
  });

  test.for([
    [[], 'Smtp'],
    [['test'], 'FakeMailer'],
  ])('follows providers, factories, field cycles and the bean that profiles %j choose', async ([profiles, mailer]) => {
    const app = await project.start({ only: ['newsletter'], profiles });
    await app.get('newsletter').printer.get();
    expect(created()).toEqual(['Client', 'Clients', 'Egg', 'Hen', mailer, 'Newsletter', 'Printer'].sort());
  });

  test.for([
    [['nobody'], "has no bean named 'nobody'. Correct 'only'"],
    [['fakeMailer'], "in 'only' is not active"],
    [[Object], "In 'only', give one by its own class"],
    [[undefined], "'only' takes classes and bean names, not undefined"],
    ['pets', "'only' must be a list"],
  ])('refuses %j', async ([only, message]) => {
    await expect(project.start({ only })).rejects.toThrow(message);
  });

  test('names the bean that fails to start', async () => {
    await expect(project.start({ only: ['broken'], profiles: ['broken'] })).rejects.toThrow("Bean 'broken' could not");
  });
});

describe('a partial override', () => {
  const whole = { only: undefined, config: { 'database.url': 'x' } };
  const missing = (member) => `The override of the bean 'pets' has no '${member}'`;

  test('keeps its identity, fails by name, and is as it was after closing', async () => {
    const use = { find: () => 'fake' };
    const app = await pets(use);
    expect(app.get('petController').pets).toBe(use);
    expect(() => use.remove('1')).toThrow(missing('remove'));
    expect(() => use.limit).toThrow(missing('limit'));
    expect([use.note, use.secret, Object.keys(use)]).toEqual([undefined, undefined, ['find']]);
    use.limit = 5;
    await app.close();
    expect(Object.getOwnPropertyNames(use)).toEqual(['find', 'limit']);
    expect(use.limit).toBe(5);
  });

  test('without only, fails for a method, and has no value for a field', async () => {
    const use = {};
    await pets(use, whole);
    expect(() => use.find('1')).toThrow(missing('find'));
    expect(use.limit).toBeUndefined();
  });

  test('need not have the hooks of a Lifecycle or an interceptor', async () => {
    const overrides = [
      { bean: 'pool', use: {} },
      { bean: 'lock', use: {} },
    ];
    const app = await project.start({ only: ['petController'], overrides, health: true });
    expect((await send(app, 'GET', '/pets/locked/door', 'ada')).body).toBe('open');
    expect((await app.fastify.inject('/health/ready')).statusCode).toBe(200);
  });

  test("leaves alone what is complete, and a mocking library's proxy", async () => {
    const target = {};
    const mock = new Proxy(target, { get: (_, member) => (member === 'then' ? undefined : () => member) });
    const complete = { limit: 1, find: () => 'find', remove() {} };
    for (const use of [mock, complete])
      expect((await send(await pets(use), 'GET', '/pets/1', 'ada')).body).toBe('find');
    expect([target, complete].map(Object.getOwnPropertyNames)).toEqual([[], ['limit', 'find', 'remove']]);
  });
});

describe('applications that pass other options', () => {
  const family = build({
    'core/beans.ts': `
      @Component export class Unused {}
      @RestController export class Home { @GetMapping('/') show() { return 'home'; } hide() {} }`,
    'child/beans.ts': `
      @Interceptor export class Guard { preHandle() { return false; } }
      @Component export class Spare {}`,
    'main.ts': `
      import { Home } from './core/beans.js';
      export async function start() {
        const parent = await createApplication({ scan: './core', overrides: [{ bean: Home, use: { show: () => 'fake' } }] });
        return createApplication({ parent, scan: './child', parentControllers: true, only: [] });
      }`,
  });

  test('have no code for only', () => {
    expect(family.report).toBe('');
    expect(family.read('prewire/container.js') + family.read('prewire/routes.js')).not.toMatch(/slice|beanGraph/);
  });

  test("a child keeps its guards on its parent's routes", async () => {
    const child = await family.start();
    expect((await child.fastify.inject('/')).statusCode).toBe(403);
    expect(() => child.get('spare')).toThrow("'only'");
  });
});
