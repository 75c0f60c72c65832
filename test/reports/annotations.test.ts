import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { contextOf, report, reportData, under } from './subject.js';

const context = contextOf(
  build(`export const Timed = annotation<{ name: string; on?: Class }>(); export const Safe = annotation();
@Aspect(Timed) @Profile('prod') export class Timer { invoke(call: MethodInvocation) { return call.proceed(); } }
@Aspect(Safe) @Order(1) export class Guard { invoke(call: MethodInvocation) { return call.proceed(); } }
@Safe @RestController export class Pets { @Timed({ name: 'all', on: Error }) @GetMapping('/') all() {} }
@Interceptor({ on: Safe }) export class Check { preHandle() { return true; } }
@Component export class Jobs implements Lifecycle { constructor(readonly all: AnnotatedMethod<typeof Timed>[]) {} start() {} }`),
);

test('routes show their annotations, and their aspects in order', () => {
  const { listRoutes } = reportData('routes');
  expect(report('text/routes').routesText(listRoutes(context))).toMatchInlineSnapshot(`
    "GET /  Pets.all  src/app.ts:4
        annotations: @Timed({ name: 'all', on: Error }), @Safe
        interceptors: check
        aspects: guard, timer (with profile prod)

    1 route, best first."
  `);
  expect(listRoutes(under(context))[0].aspects).toEqual([{ name: 'guard' }]);
});

test('an automatic response to OPTIONS has no interceptor that needs an annotation', () => {
  const { outcomes } = reportData('request').explainRequest(context, { method: 'OPTIONS', url: '/', headers: {} });
  expect(outcomes).toMatchObject([{ kind: 'options', interceptors: [] }]);
});

test('beans show their annotated methods', () => {
  expect(report('text/beans').beansText(reportData('beans').listBeans(context))).toMatchInlineSnapshot(`
    "timer  Timer  singleton, aspect       src/app.ts:2
        only with profile prod
    guard  Guard  singleton, aspect       src/app.ts:3
    pets   Pets   singleton, controller   src/app.ts:4
        all: @Timed({ name: 'all', on: Error }) @Safe; aspects: guard, timer (with profile prod)
    check  Check  singleton, interceptor  src/app.ts:5
    jobs   Jobs   singleton, lifecycle    src/app.ts:6

    5 beans."
  `);
});

test('the graph has edges to aspects and to the beans of a method list', () => {
  const graph = reportData('graph').graphOf(context);
  expect(report('text/diagrams').mermaidText(graph)).toMatchInlineSnapshot(`
    "flowchart LR
      b0["timer"]
      b1["guard"]
      b2["pets"]
      b3["check"]
      b4["jobs"]
      r0(["GET /"])
      r0 --> b2
      r0 -.->|interceptor| b3
      b2 -.->|aspect| b1
      b2 -.->|aspect| b0
      b4 -.->|methods| b2
    "
  `);
  expect(graph.nodes.find(({ label }) => label === 'pets').notes).toContain(
    "@Timed({ name: 'all', on: Error }) @Safe all(), advised by guard, then timer",
  );
});
