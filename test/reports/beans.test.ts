import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { report, reportData, contextOf, under } from './subject.js';

const { listBeans } = reportData('beans');
const { explainBeans } = reportData('bean-details');
const { beansText, beanDetailsText } = report('text/beans');

const project =
  build(`export interface Store {} export interface Mailer {} export interface Absent {} export interface Rule {}
@Component export class SqlStore implements Store {}
@Component @Profile('prod') export class Smtp implements Mailer {}
@Component @ConditionalOnMissingBean export class Outbox implements Mailer {}
@Component @ConditionalOnProperty('rules.strict') export class Strict implements Rule {}
@Component @Scope('prototype') export class Cart {}
@Component({ autowire: 'constructor' }) export class Picky {
  constructor(store: Store, absent: Absent);
  constructor(store: SqlStore);
  constructor(store: Store);
  constructor();
  constructor(..._: unknown[]) {}
}
@Component export class Marked {
  /** @autowired */ constructor(picky: Picky);
  constructor();
  constructor(..._: unknown[]) {}
  @PostConstruct warm() {}
}
@Component({ autowire: 'constructor', args: [{ name: 'limit', value: '7' }] }) export class Checkout {
  @Autowired store!: Store;
  constructor(mailer: Mailer, rules: Rule[], carts: Provider<Cart>, limit: number, port: Value<number, 'server.port'>, absent?: Absent) {}
}
@Component({ autowire: 'constructor' }) export class Varying {
  constructor(smtp: Smtp);
  constructor();
  constructor(..._: unknown[]) {}
}
@Configuration export class Wiring { @Bean clock(store: Store): Date { return new Date(); } }
`);
const subject = contextOf(project);
const verdictsOf = (of, name) => explainBeans(of, name)[0].constructors.map(({ verdict }) => verdict);

test('the list has scopes, conditions and what nothing uses', () => {
  expect(project.report).toBe('');
  expect(beansText(listBeans(subject))).toMatchInlineSnapshot(`
    "sqlStore  SqlStore      singleton                 src/app.ts:2
    smtp      Smtp          singleton                 src/app.ts:3
        only with profile prod
    outbox    Outbox        singleton                 src/app.ts:4
        only with no bean smtp
    strict    Strict        singleton                 src/app.ts:5
        only with setting rules.strict
    cart      Cart          prototype                 src/app.ts:6
    picky     Picky         singleton                 src/app.ts:7
    marked    Marked        singleton, lifecycle      src/app.ts:14
    checkout  Checkout      singleton, unused         src/app.ts:20
    varying   Varying       singleton, unused         src/app.ts:24
    wiring    Wiring        singleton, configuration  src/app.ts:29
    clock     Wiring.clock  singleton, unused         src/app.ts:29

    11 beans. Nothing uses 3 of them, unless through app.get."
  `);
});

test('a bean that the profiles rule out is not listed, and uses nothing', () => {
  const beans = listBeans(under(subject, 'prod'));
  expect(beans.map(({ name }) => name)).not.toContain('outbox');
  expect(beans.find(({ name }) => name === 'smtp').usedBy.sort()).toEqual(['checkout', 'varying']);
  expect(explainBeans(under(subject, 'prod'), 'outbox')).toMatchObject([{ active: false }]);
});

test('each constructor has its verdict', () => {
  expect(beanDetailsText(explainBeans(subject, 'picky')[0])).toMatchInlineSnapshot(`
    "picky  Picky  singleton  src/app.ts:7

    Constructors:
      constructor(store: Store, absent: Absent)  src/app.ts:8
          failed: no bean fits 'absent: Absent'
      constructor(store: SqlStore)               src/app.ts:9
          chosen
            store: SqlStore  <-  sqlStore
      constructor(store: Store)                  src/app.ts:10
          greater weight: its types are further off, by 1
      constructor()                              src/app.ts:11
          shorter: it takes 0, and the chosen one 1

    Used by:
      marked"
  `);
  expect(verdictsOf(subject, 'Marked')).toEqual(['chosen', 'not-a-candidate']);
});

test('each argument has its source', () => {
  expect(beanDetailsText(explainBeans(subject, 'checkout')[0])).toMatchInlineSnapshot(`
    "checkout  Checkout  singleton, unused  src/app.ts:20

    Constructors:
      constructor(mailer: Mailer, rules: Rule[], carts: Provider<Cart>, limit: number, port: number, absent: Absent)  src/app.ts:22
          chosen
            mailer: Mailer  <-  smtp (with profile prod), or else outbox (with no bean smtp)
            rules: Rule[]  <-  [strict (with setting rules.strict)]
            carts: Provider<Cart>  <-  a provider of cart
            limit: number  <-  7, from args
            port: number  <-  the setting server.port
            absent: Absent  <-  nothing

    Also injected:
      store: Store  <-  sqlStore"
  `);
  expect(explainBeans(under(subject, 'dev'), 'checkout')[0].constructors[0].arguments[0].beans).toMatchObject([
    { name: 'outbox' },
  ]);
  expect(explainBeans(subject, 'clock')[0].constructors).toMatchObject([{ signature: 'clock(store: Store)' }]);
});

test('profiles can decide among constructors', () => {
  expect(explainBeans(subject, 'varying')[0].constructors).toMatchObject([
    { verdict: 'chosen', when: 'profile prod' },
    { verdict: 'chosen', when: 'no profile prod' },
  ]);
  expect(verdictsOf(under(subject, 'dev'), 'varying')).toEqual(['inactive', 'chosen']);
});

test('a mistyped name gets a suggestion', () => {
  expect(() => explainBeans(subject, 'chekout')).toThrow("No bean is named 'chekout'. Did you mean 'checkout'?");
});

test('beans that do not wire are explained too, and what they ask for counts as used', () => {
  const broken = contextOf(
    build(`export interface Pay {}
      @Component export class Card implements Pay {} @Component export class Cash implements Pay {}
      @Component export class Till { constructor(pay: Pay) {} }
      @Component export class Unmarked { constructor(a: Card); constructor(a: Cash, b: Card); constructor(..._: unknown[]) {} }
      @Component({ autowire: 'constructor' }) export class Tie { constructor(a: Card); constructor(a: Cash); constructor(_: unknown) {} }`),
  );
  expect(explainBeans(broken, 'till')[0].constructors).toMatchObject([
    { verdict: 'failed', reason: "2 beans fit 'pay: Pay' (card, cash)" },
  ]);
  expect(verdictsOf(broken, 'unmarked')).toEqual(['not-a-candidate', 'not-a-candidate']);
  expect(verdictsOf(broken, 'tie')).toEqual(['tied', 'tied']);
  expect(explainBeans(broken, 'cash')[0].usedBy).toContain('till');
});

test('a bean is used if a child application needs it, or Prewire itself does', () => {
  const family = contextOf(
    build({
      'main.ts': `export async function start() {
        const parent = await createApplication({ scan: './core' });
        return createApplication({ parent, scan: './web' });
      }`,
      'core/core.ts': '@Component export class Shared {} @Component export class Idle {}',
      'web/pulse.ts':
        '@Component export class Pulse implements HealthIndicator { constructor(log: Logger) {} isReady() { return true; } }',
      'web/web.ts': `import { Shared } from '../core/core.js';
        @Component export class Any implements RequestMatcher<number> { matches() { return true; } }
        @RestController export class Web {
          constructor(shared: Shared) {}
          @GetMapping('/') @RequestCondition(Any, 1) home() {}
        }`,
    }),
  );
  expect(listBeans(family)).toMatchObject([
    { name: 'shared', usedBy: ['web'], unused: false },
    { name: 'idle', unused: true },
  ]);
  expect(listBeans({ ...family, plan: family.applications[1] })).toMatchObject([
    { name: 'pulse', roles: ['extension'] },
    { name: 'any', roles: ['extension'] },
    { name: 'web', roles: ['controller'] },
    { name: 'shared', inherited: true },
    { name: 'idle', inherited: true, unused: false },
  ]);
  expect(beanDetailsText(explainBeans({ ...family, plan: family.applications[1] }, 'pulse')[0])).toContain(
    '<-  a logger',
  );
});
