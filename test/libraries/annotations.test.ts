import { beforeAll, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { buildLibrary } from './packages.js';

beforeAll(() => {
  const library = buildLibrary('auditing', {
    'index.ts': `
      import { annotation, Aspect, Component, compose, Interceptor } from 'prewire';
      import type { AnnotatedMethod, Exchange, MethodInvocation } from 'prewire';
      import { Retryable } from 'prewire/retry';
      export interface Audit { /** @minLength 2 */ what: string }
      export const Audited = annotation<Audit>();
      export const Role = annotation<string>();
      export const Hook = annotation({ parameters: ['class'] });
      export const Sensitive = compose(Audited({ what: 'sensitive' }));
      @Aspect(Audited) export class Auditor {
        invoke(call: MethodInvocation<Audit>): unknown { return \`\${call.value.what}: \${call.proceed()}\`; }
      }
      @Interceptor export class Roles {
        preHandle({ route, request }: Exchange): boolean { const role = route.annotation(Role); return role === request.headers['x-role']; }
      }
      @Component export class Hooks {
        private calls = 0;
        constructor(readonly methods: AnnotatedMethod<typeof Hook>[]) {}
        @Audited({ what: 'own' }) own(): string { return 'library'; }
        @Retryable({ delay: 0 }) async flaky(): Promise<number> { this.calls++; if (this.calls < 2) throw new Error(); return this.calls; }
      }
      export abstract class Base { @Sensitive inherited(): string { return 'base'; } }`,
  });
  expect(library.report).toBe('');
  library.install();
});

const entry = { libraries: ['auditing'] };

test("a library's annotations, aspects and method lists work in the application, and so do the features that it imports", async () => {
  const project = build(
    `import { Audited, Base, Hook, Role } from 'auditing';
    @RestController export class Pets extends Base {
      @Role('admin') @Audited({ what: 'list' }) @GetMapping('/') all() { return 'pets'; }
      @Hook on(error: RangeError) {}
    }`,
    { entry },
  );
  expect(project.report).toBe('');
  const app = await project.start();
  const hooks = app.get('hooks');
  expect([hooks.own(), await hooks.flaky(), app.get('pets').inherited()]).toEqual([
    'own: library',
    2,
    'sensitive: base',
  ]);
  expect(hooks.methods).toMatchObject([{ methodName: 'on', parameters: [{ classes: [RangeError] }] }]);
  expect((await app.fastify.inject('/')).statusCode).toBe(403);
  expect((await app.fastify.inject({ url: '/', headers: { 'x-role': 'admin' } })).body).toBe('list: pets');
});

test("a library's requirements are checked in the application", () => {
  const source = `import { Audited, Hook } from 'auditing';
    @Service export class Work { @Audited({ what: 'x' }) a() {} @Hook b() {} }`;
  expect(build(source, { entry }).codes).toEqual(['invalid-annotation', 'invalid-annotation']);
});

test('the annotation of a library that is not listed is an error', () => {
  const { codes, report } = build(`import { Role } from 'auditing';
    @RestController export class Pets { @Role('admin') @GetMapping('/') all() {} }`);
  expect(codes).toEqual(['idle-annotation']);
  expect(report).toContain('Add the package to "libraries"');
});

test('a base class of a library that is not listed is a warning, as its annotations are lost', () => {
  const { codes, report } = build(`import { Base } from 'auditing'; @Service export class Pets extends Base {}`);
  expect(codes).toEqual(['unlisted-library']);
  expect(report).toMatch(/warning.*Pets extends Base, whose decorators have no effect/);
});
