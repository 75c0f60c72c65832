// One route that needs a JWT and a role. Each contender verifies with jose, the same rules, and a key that it imports once.
import { fastify } from './fastify.mjs';
import { nest } from './nest.mjs';
import { main, prewire } from './prewire.mjs';

export const SECRET = 'the secret of the benchmark, which guards nothing';
export const ISSUER = 'https://id.example';
export const AUDIENCE = 'reports';

const forPrewire = (options = '') => `
import { Bean, Configuration, GetMapping, RestController, type Int, type PathVariable } from 'prewire';
import { JwtAuthenticator, RolesAllowed, type Principal } from 'prewire/security';

@Configuration
export class Security {
  @Bean tokens(): JwtAuthenticator {
    return new JwtAuthenticator({ secret: '${SECRET}', issuer: '${ISSUER}', audience: '${AUDIENCE}'${options} });
  }
}

@RestController('/reports')
export class ReportController {
  @RolesAllowed(['admin']) @GetMapping('/{id}')
  find(id: PathVariable<Int>, caller: Principal): { id: Int; reader: string } {
    return { id, reader: caller.name };
  }
}`;

const tokens = `
import { jwtVerify, type JWTPayload } from 'jose';

const key = await crypto.subtle.importKey('raw', Buffer.from('${SECRET}'), { name: 'HMAC', hash: 'SHA-256' }, false, ['verify']);
const rules = { algorithms: ['HS256'], issuer: '${ISSUER}', audience: '${AUDIENCE}', requiredClaims: ['exp'] };

export const verify = (authorization = '') => jwtVerify(authorization.startsWith('Bearer ') ? authorization.slice(7) : '', key, rules);
export const hasRole = ({ roles }: JWTPayload, role: string) => Array.isArray(roles) && roles.includes(role);`;

// The hook takes a callback and the handler is synchronous, so that it makes only one promise beyond jose's.
const forFastify = `
import Fastify, { type onRequestHookHandler } from 'fastify';
import { hasRole, verify } from './tokens.js';

declare module 'fastify' {
  interface FastifyRequest { caller: string | undefined }
}

const requireRole = (role: string): onRequestHookHandler => (request, reply, done) => {
  verify(request.headers.authorization).then(
    ({ payload }) => {
      if (!hasRole(payload, role)) return void reply.code(403).send();
      request.caller = payload.sub;
      done();
    },
    () => void reply.code(401).header('www-authenticate', 'Bearer').send(),
  );
};

const app = Fastify({ logger: false }).decorateRequest('caller', undefined);
app.get<{ Params: { id: string } }>('/reports/:id', { onRequest: requireRole('admin') }, (request, reply) => {
  const id = Number(request.params.id);
  if (Number.isSafeInteger(id)) reply.send({ id, reader: request.caller });
  else reply.code(400).send();
});
console.log(await app.listen({ port: 0, host: '127.0.0.1' }));`;

const forNest = `
import { Controller, Get, Injectable, Module, Param, ParseIntPipe, Req, UnauthorizedException } from '@nestjs/common';
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { APP_GUARD, NestFactory, Reflector } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { hasRole, verify } from './tokens.js';

const Roles = Reflector.createDecorator<string[]>();

@Injectable()
class TokenGuard implements CanActivate {
  async canActivate(context: ExecutionContext) {
    const request = context.switchToHttp().getRequest();
    try {
      request.user = (await verify(request.headers.authorization)).payload;
    } catch {
      throw new UnauthorizedException();
    }
    return true;
  }
}

@Injectable()
class RoleGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext) {
    const { user } = context.switchToHttp().getRequest();
    return this.reflector.get(Roles, context.getHandler()).some((role) => hasRole(user, role));
  }
}

@Controller('/reports')
class ReportController {
  @Roles(['admin']) @Get(':id')
  find(@Param('id', ParseIntPipe) id: number, @Req() request: { user: { sub: string } }) {
    return { id, reader: request.user.sub };
  }
}

@Module({
  controllers: [ReportController],
  providers: [TokenGuard, RoleGuard].map((useClass) => ({ provide: APP_GUARD, useClass })),
})
class AppModule {}

const app = await NestFactory.create(AppModule, new FastifyAdapter(), { logger: false });
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());`;

const variant = (contender, files) => ({ ...contender, id: `${contender.id}-secured`, sources: () => files });

/** It checks every signature, as the peers do, and as Prewire does for a token that it has not seen. */
export const UNCACHED = 'Prewire, cacheSize: 0';

export const securedContenders = [
  variant(prewire, { 'main.ts': main, 'reports.ts': forPrewire() }),
  variant(
    { ...prewire, id: 'prewire-uncached', label: UNCACHED },
    { 'main.ts': main, 'reports.ts': forPrewire(', cacheSize: 0') },
  ),
  variant(nest, { 'main.ts': forNest, 'tokens.ts': tokens }),
  variant(fastify, { 'main.ts': forFastify, 'tokens.ts': tokens }),
];
