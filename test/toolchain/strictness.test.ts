import { expect, test } from 'vitest';
import { build } from '../support/build.js';

const linesOf = ({ report }) =>
  [...report.matchAll(/app\.ts\((\d+),\d+\): (\w+) TS\d+: \[prewire\/([\w-]+)/g)].map((match) =>
    match.slice(1).join(' '),
  );

const SOURCE = `@RestController export class Pets {
  // prewire-ignore colon-variable
  @GetMapping('/a/:id') a() {}
  @GetMapping('/b/:id') b() {}

  // prewire-ignore idle-decorator, prewire/colon-variable -- both are meant
  /** Its doc comment and its decorators are part of its line. */
  @BodyLimit(1)
  @GetMapping('/c/:id')
  c() {
    return \`
    // prewire-ignore colon-variable\`; } @GetMapping('/d/:id') d() {}

  // prewire-ignore unmatched-include
  @GetMapping('/e/:id') e() {}
  @ResponseStatus(201)
  // prewire-ignore colon-variable
  @GetMapping('/f/:id') f() {}
  @GetMapping('/g') g() {}
  @GetMapping('/h/:id') h() {}
}
// prewire-ignore idle-interceptor
@Interceptor
export class Idle {}`;

test.for([
  [undefined, 'warning'],
  [true, 'error'],
])('a comment silences its codes on the line below, and with strict: %s the rest are %ss', ([strict, severity]) => {
  expect(linesOf(build(SOURCE, { entry: { strict } }))).toEqual(
    [4, 12, 15, 20].map((line) => `${line} ${severity} colon-variable`),
  );
});

test('under strict a warning leaves nothing that starts, unless it is silenced', async () => {
  const source = (comment) => `@RestController export class Pets {\n${comment}\n@GetMapping('/:id') find() {} }`;
  await expect(
    build(source(''), { entry: { strict: true } })
      .module('main.js')
      .start(),
  ).rejects.toThrow('colon-variable');
  const app = await build(source('// prewire-ignore colon-variable'), { entry: { strict: true } }).start();
  expect((await app.fastify.inject('/:id')).statusCode).toBe(204);
});

test('an error cannot be silenced', () => {
  const { codes } = build(`@Component export class Shop {
    // prewire-ignore missing-bean
    constructor(clock: Date) {}
  }`);
  expect(codes).toEqual(['missing-bean']);
});
