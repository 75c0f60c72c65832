import { expect, test } from 'vitest';
import { build } from '../support/build.js';

const REGISTRY = `
  export const Task = annotation<string>();
  @Component export class Registry { constructor(readonly tasks: AnnotatedMethod<typeof Task>[]) {} }`;

const labelsOf = ({ tasks }) => tasks.map(({ value, beanName, methodName }) => `${value} ${beanName}.${methodName}`);

test('a list has the methods of active beans in @Order, and calls them through their aspects', async () => {
  const project = build(`${REGISTRY}
    export const Other = annotation<string>();
    @Aspect(Other) export class Marking { invoke(call: MethodInvocation<string>) { return call.value + call.proceed(); } }
    @Component export class Last { @Task('c') @Other('>') run(text: string) { return text; } @Task('a') @Order(0) first() {} }
    @Order(1) @Component export class Middle { constructor(readonly registry: Registry) {} @Task('b') private run() {} }
    @Profile('extra') @Component export class Extra { @Task('d') run() {} }
    export class Made { @Task('e') run() { return 'made'; } }
    @Configuration export class Making { @Bean made() { return new Made(); } }`);
  expect(project.report).toBe('');
  const registry = (await project.start()).get('registry');
  expect(labelsOf(registry)).toEqual(['a last.first', 'b middle.run', 'c last.run', 'e made.run']);
  const [, , { invoke }, made] = registry.tasks;
  expect([invoke('x'), made.invoke()]).toEqual(['>x', 'made']);
  expect(labelsOf((await project.start({ profiles: ['extra'] })).get('registry'))).toContain('d extra.run');
});

test('each call obtains the bean as its scope has it, and an override stands in for it', async () => {
  const project = build(`${REGISTRY}
    export const made: string[] = [];
    @Scope('prototype') @Component export class Fresh { id = made.push('fresh'); @Task('p') run() { return this.id; } }
    @Lazy @Component export class Slow { @PostConstruct async init() { made.push('slow'); } @Task('l') run() { return 'slow'; } }`);
  const { made, Fresh, Slow } = project.module();
  const [fresh, slow] = (await project.start()).get('registry').tasks;
  expect(made).toEqual([]);
  expect([fresh.invoke(), fresh.invoke(), await slow.invoke()]).toEqual([1, 2, 'slow']);
  const overrides = [
    { bean: Fresh, use: { run: () => 'fake' } },
    { bean: Slow, use: {} },
  ];
  const { tasks } = (await project.start({ overrides })).get('registry');
  expect(tasks.map(({ invoke }) => invoke())).toEqual(['fake']);
});

test('a list may be empty', async () => {
  expect((await build(REGISTRY).start()).get('registry').tasks).toEqual([]);
});

test('classes and codecs are recorded where the annotation asks for them, and nowhere else', async () => {
  const project = build(`
    export class Placed {} export class Paid { paid = true; }
    export interface Mail { /** @minLength 3 */ to: string; at: Date }
    export const Listener = annotation({ parameters: ['class'] });
    export const Job = annotation({ async: true, parameters: ['codec', AbortSignal], result: 'codec' });
    export const Plain = annotation();
    @Component export class Work {
      @Listener on(event: Placed | Paid) {}
      @Job async send(mail: Mail, signal: AbortSignal): Promise<{ id: bigint } | undefined> { return undefined; }
      @Plain plain(callback: () => void, only: { unrecorded: string }) {}
    }
    @Component export class Registry {
      constructor(
        readonly listeners: readonly AnnotatedMethod<typeof Listener>[],
        readonly jobs: AnnotatedMethod<typeof Job>[],
        readonly plain: AnnotatedMethod<typeof Plain>[],
      ) {}
    }`);
  expect(project.report).toBe('');
  const { Placed, Paid } = project.module();
  const { listeners, jobs, plain } = (await project.start()).get('registry');
  expect(listeners[0].parameters).toEqual([{ classes: [Placed, Paid] }]);
  const [{ parameters, result }] = jobs;
  expect(parameters[0].codec.decode({ to: 'ada', at: '2020-01-02T00:00:00Z' })).toEqual({
    to: 'ada',
    at: new Date('2020-01-02'),
  });
  expect(() => parameters[0].codec.decode({ to: 'a', at: '2020-01-02T00:00:00Z' })).toThrow('to must have at least 3');
  expect([result.encode({ id: 5n, secret: 1 }), result.decode(undefined)]).toEqual([{ id: '5' }, undefined]);
  expect(Object.keys(plain[0])).toEqual(['value', 'beanName', 'methodName', 'invoke']);
  expect(project.read('prewire/container.js')).not.toContain('unrecorded');
});
