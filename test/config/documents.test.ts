import { describe, expect, test } from 'vitest';
import { anything, integer, read, refusal, text } from './reading.js';

const [YAML, PROPERTIES] = ['application.yaml', 'application.properties'];
const ON = 'spring.config.activate.on-profile';
const appIn = async (files, profiles = [], more = {}) =>
  (await read({ files, profiles, ...more }, { app: anything })).app;

describe.each([
  [
    YAML,
    `app: { name: base, port: 1, hosts: [a, b] }
---
spring:
  config:
    activate:
      on-profile: prod
app: { name: prod, hosts: [c] }
---
prewire.config.activate.onProfile: eu
app.name: eu
...
---
app.port: 2
`,
  ],
  [
    PROPERTIES,
    `app.name=base\napp.port=1\napp.hosts[0]=a\napp.hosts[1]=b
#---
${ON}=prod\napp.name=prod\napp.hosts[0]=c
!---
PREWIRE_CONFIG_ACTIVATE_ON_PROFILE=eu\napp.name=eu
#---  \napp.port=2`,
  ],
])('the documents of %s', (file, content) => {
  test.each([
    [[], { name: 'base', port: '2', hosts: ['a', 'b'] }],
    [['prod'], { name: 'prod', port: '2', hosts: ['c'] }],
    [['prod', 'eu'], { name: 'eu', port: '2', hosts: ['c'] }],
    [['eu', 'prod'], { name: 'eu', port: '2', hosts: ['c'] }],
  ])('apply in the order of the file under %j', async (profiles, app) => {
    expect(await appIn({ [file]: content }, profiles)).toEqual(app);
  });
});

test.each([
  ['default', [], true],
  ['default', ['dev'], false],
  ['dev, test', ['test'], true],
  ['[dev, test]', ['test'], true],
  ['[dev, test]', ['prod'], false],
  ['"!prod"', [], true],
  ['"!prod"', ['prod'], false],
  ['prod & (eu | !uk)', ['prod'], true],
  ['prod & (eu | !uk)', ['prod', 'uk'], false],
  ['[a & b, c]', ['a', 'b'], true],
  ['Prod, prod', ['prod'], true],
  ['a\nprewire.config.activate.on_profile: b', ['a'], false],
  ['a\nprewire.config.activate.on_profile: b', ['a', 'b'], true],
])('on-profile: %j under %j', async (condition, profiles, applies) => {
  const files = { [YAML]: `app: base\n---\napp: chosen\n${ON}: ${condition}` };
  expect(await appIn(files, profiles)).toBe(applies ? 'chosen' : 'base');
});

test.each(['Prod', 'prod.', 'ｐｒｏｄ', 'eu & PROD'])(
  '%j does not match the profile prod, and says so',
  async (name) => {
    const warnings = [];
    const files = { [YAML]: `app: base\n---\n${ON}: ${name}\napp: chosen` };
    expect(await appIn(files, ['prod', 'eu'], { warnings })).toBe('base');
    expect(warnings).toEqual([expect.stringMatching(/yaml:3: .* another spelling of the active profile 'prod'/)]);
  },
);

test('a condition holds for a file of one document, in any format', async () => {
  const files = { [YAML]: 'app.a: 1', 'application.json': `{ "${ON}": ["prod"], "app.b": 2 }` };
  expect(await appIn(files)).toEqual({ a: '1' });
  expect(await appIn(files, ['prod'])).toEqual({ a: '1', b: '2' });
});

test("a profile's file beats every document of the common file, and may have documents itself", async () => {
  const files = {
    [YAML]: `app.a: 1\n---\n${ON}: prod\napp: { a: 2, b: 2, c: 2 }`,
    'application-prod.yaml': `app.b: 3\n---\n${ON}: eu\napp.c: 4`,
  };
  expect(await appIn(files, ['prod'])).toEqual({ a: '2', b: '3', c: '2' });
  expect(await appIn(files, ['prod', 'eu'])).toEqual({ a: '2', b: '3', c: '4' });
});

test('placeholders see the documents that apply, and no others', async () => {
  const files = { [YAML]: `app: \${host:none}\n---\n${ON}: prod\nhost: db` };
  expect([await appIn(files), await appIn(files, ['prod'])]).toEqual(['none', 'db']);
});

test('another format must agree with the last document that applies', async () => {
  const files = { [YAML]: `app: 1\n---\n${ON}: prod\napp: 2`, [PROPERTIES]: 'app=2' };
  expect(await appIn(files, ['prod'])).toBe('2');
  expect(await refusal({ files })).toContain(`${PROPERTIES}:1: app has another value in ${YAML}:1.`);
});

test.each([
  [YAML, `port: 1\n---\n${ON}: prod\nport: many`],
  [PROPERTIES, `port=1\n#---\n${ON}=prod\nport=many`],
])('a fault in a later document of %s has its line in the file', async (file, content) => {
  expect(await refusal({ files: { [file]: content }, profiles: ['prod'] }, { port: integer })).toContain(
    `It is set in ${file}:4.`,
  );
});

test.each([
  ['spring.config.activate.on-cloud-platform: kubernetes', 'on-cloud-platform is not a condition'],
  ['prewire.config.activate.profile: prod', 'activate.profile is not a condition'],
  [`${ON}s: [prod]`, 'on-profiles is not a condition'],
  ['spring.config.on-profile: prod', 'spring.config.on-profile is not a condition'],
  ['spring.config.activate:\n  on-profile:prod', 'spring.config.activate is not a condition'],
  [`${ON}: { name: prod }`, 'on-profile.name is not a condition'],
  ['spring.profiles: prod', `spring.profiles is not a condition that Prewire knows. The only condition is ${ON}`],
  ['spring.profiles: [prod]', 'spring.profiles is not a condition'],
  ['prewire.profiles: prod', 'prewire.profiles cannot be set in this document'],
  [`spring.profiles.active: eu\n${ON}: prod`, 'spring.profiles.active cannot be set in this document'],
  [`spring.profiles.include: [eu]\n${ON}: prod`, 'spring.profiles.include cannot be set in this document'],
  [`${ON}:`, 'must be a profile'],
  [`${ON}: []`, 'must be a profile'],
  [`${ON}: null`, 'must be a profile'],
  [`${ON}: default, a & b | c`, 'must be a profile'],
  [`${ON}: \${STAGE}`, 'placeholders are not filled in'],
  [`${ON}: !prod`, 'Put it in quotes'],
])('a document with %j is refused under any profile', async (lines, cause) => {
  for (const profiles of [[], ['prod']]) {
    const message = await refusal({ files: { [YAML]: `app: 1\n---\n${lines}\napp: 2` }, profiles });
    expect(message.split(': ')[0]).toBe(`${YAML}:3`);
    expect(message).toContain(cause);
  }
});

test('a file of one document with an unknown condition applies, with a warning', async () => {
  const warnings = [];
  const files = { [YAML]: 'app: 1\nspring.config.activate.on-cloud-platform: kubernetes' };
  expect(await appIn(files, [], { warnings })).toBe('1');
  expect(warnings).toEqual([expect.stringMatching(/yaml:2: .* does not limit where this file applies/)]);
});

test.each(['#---\n# Mail\n#---', '# Mail\n#---', '  #---', '#----', '# ---'])(
  'the ruler %j in properties does not end a document',
  async (ruler) => {
    const files = { [PROPERTIES]: `app.a=1\n#---\n${ON}=prod\napp.b=2\n${ruler}\napp.c=3` };
    expect(await appIn(files)).toEqual({ a: '1' });
    expect(await appIn(files, ['prod'])).toEqual({ a: '1', b: '2', c: '3' });
  },
);

test.each(['#---\n# Production', '#---\n# Production\n#---', '  #---'])(
  'but %j does where a condition follows it',
  async (ruler) => {
    const files = { [PROPERTIES]: `app=base\n${ruler}\napp=prod\n${ON}=prod` };
    expect(await read({ files }, { app: text })).toEqual({ app: 'base' });
    expect(await read({ files, profiles: ['prod'] }, { app: text })).toEqual({ app: 'prod' });
  },
);
