import { request } from 'node:http';
import { describe, expect, test, vi } from 'vitest';
import { build } from '../support/build.js';

describe('on and unless', () => {
  const project = build(`
    export const Public = annotation();
    export const Roles = annotation<string[]>();
    export const seen: unknown[] = [];
    @Interceptor({
      unless: Public,
      openapi: { security: { bearer: { type: 'http', scheme: 'bearer' } }, responses: { 401: 'Not signed in.' } },
    })
    @Order(1)
    export class SignIn implements HandlerInterceptor {
      preHandle({ request, reply, route }: Exchange) {
        seen.push(route.handler());
        if (!request.headers['x-role']) reply.code(401);
        return request.headers['x-role'] !== undefined;
      }
    }
    @Interceptor({ on: [Roles] }) export class Authorize implements HandlerInterceptor {
      preHandle({ request, route }: Exchange) { return route.annotation(Roles)!.includes(String(request.headers['x-role'])); }
    }
    @Roles(['user']) @RestController('/pets') export class Pets {
      @GetMapping('/{id}') one(id: PathVariable<string>) { return id; }
      @Roles(['admin']) @GetMapping('/admin') admin() { return 'admin'; }
      @Roles(['admin']) @GetMapping('/field') field = () => 'field';
    }
    @RestController export class Open {
      @Public @GetMapping({ path: '/report', params: 'open' }) open() { return 'open'; }
      @GetMapping('/report') closed() { return 'closed'; }
      @Public @GetMapping('/route') route({ route }: Exchange) { return route; }
    }`);

  test('are bound to the handler that won', async () => {
    expect(project.report).toBe('');
    const { fastify } = await project.start();
    const status = async (url, role, method = 'GET') =>
      (await fastify.inject({ method, url, headers: role ? { 'x-role': role } : {} })).statusCode;
    expect([await status('/report?open'), await status('/report'), await status('/report', 'any')]).toEqual([
      200, 401, 200,
    ]);
    expect([await status('/pets/1'), await status('/pets/1', 'user'), await status('/pets/1', 'admin')]).toEqual([
      401, 200, 403,
    ]);
    for (const url of ['/pets/admin', '/pets/%61dmin', '/pets/field'])
      expect([await status(url, 'user'), await status(url, 'admin'), await status(url, 'user', 'HEAD')]).toEqual([
        403, 200, 403,
      ]);
    expect([await status('/pets/1', undefined, 'OPTIONS'), await status('/pets/1', 'any', 'OPTIONS')]).toEqual([
      401, 200,
    ]);
    expect((await fastify.inject('/route')).json()).toEqual({ name: 'O#route', pattern: '/route' });
  });

  test("an interceptor learns its handler's class and method", async () => {
    const { seen, Pets } = project.module();
    const { fastify } = await project.start();
    seen.length = 0;
    await fastify.inject('/pets/admin');
    await fastify.inject({ method: 'OPTIONS', url: '/pets/admin' });
    expect(seen).toEqual([{ type: Pets, beanName: 'pets', methodName: 'admin' }, undefined]);
  });

  test('the document has what an interceptor adds, where it runs', () => {
    const { paths, components } = JSON.parse(project.read('prewire/openapi.json'));
    expect(components.securitySchemes).toEqual({ bearer: { type: 'http', scheme: 'bearer' } });
    expect(paths['/pets/admin'].get).toMatchObject({
      security: [{ bearer: [] }],
      responses: { 401: { description: 'Not signed in.' } },
    });
    expect(paths['/report'].get.security).toEqual([{}, { bearer: [] }]);
    expect(paths['/route'].get).not.toHaveProperty('security');
    expect(paths['/route'].get.responses).not.toHaveProperty('401');
  });
});

describe('beforeBody', () => {
  const project = build(`
    export const steps: string[] = [];
    @Scope('request') @Component export class Caller { name = ''; @PreDestroy end() { steps.push('destroyed'); } }
    @Order(1) @Interceptor export class Late implements HandlerInterceptor {
      preHandle({ request }: Exchange) { steps.push('late ' + JSON.stringify(request.body)); return true; }
    }
    @Order(2) @Interceptor({ beforeBody: true }) export class Early implements HandlerInterceptor {
      constructor(private readonly caller: Provider<Caller>) {}
      async preHandle({ request, rawBody }: Exchange) {
        steps.push('early ' + rawBody);
        if (request.headers['x-name'] === 'throw') throw new HttpError(401);
        this.caller.get().name = String(request.headers['x-name']);
        return request.headers['x-name'] !== undefined;
      }
      postHandle() { steps.push('post'); }
      afterCompletion() { steps.push('complete'); }
    }
    @RestController export class Pets {
      constructor(private readonly caller: Provider<Caller>) {}
      @PostMapping('/') add(pet: RequestBody<{ id: number }>) { return this.caller.get().name + pet.id; }
    }`);
  const { steps } = project.module();

  /** Sends the head of a request, and none of the body that it announces. */
  async function begin(app, headers) {
    steps.length = 0;
    const outgoing = request(await app.listen({ port: 0, host: '127.0.0.1' }), {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'content-length': 8, ...headers },
    });
    outgoing.on('error', () => undefined).flushHeaders();
    return { outgoing, response: new Promise((resolve) => outgoing.on('response', resolve)) };
  }

  test.each([
    [{}, 403],
    [{ 'x-name': 'throw' }, 401],
  ])('a refusal is sent with no body read: %o', async (headers, status) => {
    const { outgoing, response } = await begin(await project.start(), headers);
    expect((await response).statusCode).toBe(status);
    outgoing.destroy();
    expect(steps.filter((step) => step !== 'destroyed')).toEqual(['early undefined']);
  });

  test('it runs first, and shares the request scope with the handler', async () => {
    const { outgoing, response } = await begin(await project.start(), { 'x-name': 'ada' });
    await vi.waitUntil(() => steps.length > 0);
    outgoing.end('{"id":7}');
    expect((await (await response).toArray()).join('')).toBe('ada7');
    await vi.waitUntil(() => steps.includes('destroyed'));
    expect(steps).toEqual(['early undefined', 'late {"id":7}', 'post', 'complete', 'destroyed']);
  });

  test('it completes when the client leaves during the body', async () => {
    const { outgoing } = await begin(await project.start(), { 'x-name': 'ada' });
    await vi.waitUntil(() => steps.length > 0);
    outgoing.destroy();
    await vi.waitUntil(() => steps.includes('destroyed'));
    expect(steps.filter((step) => !step.startsWith('late'))).toEqual(['early undefined', 'complete', 'destroyed']);
  });

  test('it completes when a later hook responds', async () => {
    const { fastify } = await project.start();
    fastify.addHook('preHandler', async (_request, reply) => reply.code(418).send());
    steps.length = 0;
    const response = await fastify.inject({
      method: 'POST',
      url: '/',
      headers: { 'x-name': 'ada' },
      payload: { id: 1 },
    });
    expect(response.statusCode).toBe(418);
    await vi.waitUntil(() => steps.includes('destroyed'));
    expect(steps).toEqual(['early undefined', 'complete', 'destroyed']);
  });
});
