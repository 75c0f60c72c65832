import { beforeEach, describe, expect, test } from 'vitest';
import { build } from '../support/build.js';

// One bean for each form of generated code. Each step notes itself, and throws if it is the one that is to fail.
const project = build(`
  export const state = { log: [] as string[], failing: '' };
  function step(name: string) { if (name === state.failing) throw new RangeError(name); state.log.push(name); }
  const later = async (name: string) => { await new Promise(setImmediate); step(name); };

  @Component export class Database {
    @PostConstruct open() { return later('database.init'); }
    @PreDestroy shut() { return later('database.destroy'); }
  }
  @Component export class Plain { constructor(database: Database) { step('plain.new'); } }
  @Component export class Stepped {
    constructor(plain: Plain) { step('stepped.new'); }
    @Autowired use(database: Database) { step('stepped.inject'); }
    @PostConstruct init() { return later('stepped.init'); }
    @PreDestroy destroy() { step('stepped.destroy'); }
  }
  @Component @Profile('never') export class Inactive { @PostConstruct init() {} }
  @Component @Profile('!never') export class Active { constructor() { step('active.new'); } @PostConstruct init() { step('active.init'); } }
  export class Client { start() { step('client.init'); } async [Symbol.asyncDispose]() { await later('client.destroy'); } }
  @Configuration export class Factory {
    @Bean({ initMethod: 'start' }) async client(stepped: Stepped): Promise<Client> { await later('client.new'); return new Client(); }
  }
  @Component export class Hen { constructor() { step('hen.new'); } @Autowired use(egg: Egg) { step('hen.inject'); } @PostConstruct init() { step('hen.init'); } }
  @Component export class Egg { constructor() { step('egg.new'); } @Autowired use(hen: Hen) { step('egg.inject'); } @PostConstruct init() { return later('egg.init'); } }
  @Component export class Wrapped { constructor() { step('wrapped.new'); } @PostConstruct init() { step('wrapped.init'); } }
  @Component export class Wrapper implements BeanPostProcessor<Wrapped> { postProcessAfterInitialization() { step('wrapped.process'); } }
  @Component @Scope('prototype') export class Fresh { constructor() { step('fresh.new'); } @PreDestroy destroy() { step('fresh.destroy'); } }
  @Component @Lazy export class Needed { @PostConstruct init() { return later('needed.init'); } @PreDestroy destroy() { step('needed.destroy'); } }
  @Component @Lazy export class Early { constructor() { step('early.new'); } }
  @Component @DependsOn(Early) export class User { constructor(fresh: Fresh, needed: Needed) { step('user.new'); } }
  @Component @Lazy export class Idle { @PostConstruct init() { return later('idle.init'); } @PreDestroy destroy() { step('idle.destroy'); } }
  @Component export class Last { constructor(readonly idle: Provider<Promise<Idle>>) { step('last.new'); } }
  @Component export class Left { constructor(readonly right: Provider<Right>) {} }
  @Component export class Right { constructor(readonly left: Left) {} }`);
const { state } = project.module();
const destroyed = () => state.log.filter((step) => step.endsWith('.destroy')).map((step) => step.split('.')[0]);

beforeEach(() => void Object.assign(state, { log: [], failing: '' }));

const STEPS =
  `database.init plain.new stepped.new stepped.inject stepped.init active.new active.init client.new client.init
  hen.new egg.new hen.inject egg.inject hen.init egg.init wrapped.new wrapped.init wrapped.process
  early.new fresh.new needed.init user.new last.new`.split(/\s+/);

test('awaits callbacks in dependency order and its reverse, once however often it is closed', async () => {
  const app = await project.start();
  expect(state.log).toEqual(STEPS);
  expect(app.get('left').right.get().left).toBe(app.get('left'));
  await Promise.all([app.close(), app.close()]);
  await app.close();
  expect(destroyed()).toEqual(['needed', 'client', 'stepped', 'database']);
});

describe('a failed start names the bean, keeps the cause, and stops what was started', () => {
  test.for(STEPS)('%s', async (failing) => {
    state.failing = failing;
    const error = await project.start().catch((thrown) => thrown);
    expect(error.message).toBe(
      `[prewire/start-failed] Bean '${failing.split('.')[0]}' could not be created: ${failing}`,
    );
    expect(error.cause).toStrictEqual(new RangeError(failing));
    const started = ['needed', 'client', 'stepped', 'database'].filter((name) => state.log.includes(`${name}.init`));
    expect(destroyed()).toEqual(started);
  });
});

test('a failing @PreDestroy is logged, and stops no other', async () => {
  const lines = [];
  const app = await project.start({ logger: { stream: { write: (line) => lines.push(JSON.parse(line).msg) } } });
  await app.fastify.ready();
  state.failing = 'client.destroy';
  await app.close();
  expect(destroyed()).toEqual(['needed', 'stepped', 'database']);
  expect(lines).toEqual(["[prewire/destroy-failed] Bean 'client' could not be destroyed"]);
});

test('a lazy bean is made once for all who wait, is tried again after a failure, and is destroyed first', async () => {
  const app = await project.start();
  const { idle } = app.get('last');
  expect(() => app.get('idle')).toThrow('[prewire/async-bean]');
  state.failing = 'idle.init';
  await expect(idle.get()).rejects.toThrow("Bean 'idle' could not be created");
  state.failing = '';
  expect(new Set(await Promise.all([idle.get(), idle.get(), app.getAsync('idle')])).size).toBe(1);
  await app.close();
  expect(destroyed()).toEqual(['idle', 'needed', 'client', 'stepped', 'database']);
});

test('after close, no lazy bean is made and no server starts', async () => {
  const app = await project.start();
  await app.close();
  await expect(app.getAsync('idle')).rejects.toThrow('its application is closed');
  await expect(app.listen({ port: 0, host: '127.0.0.1' })).rejects.toThrow('The application is closed');
});
