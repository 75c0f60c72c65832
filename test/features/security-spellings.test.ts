import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OPTION_SETS, spellingsOf } from '../mapping/spellings.js';
import { build } from '../support/build.js';
import { serve } from '../support/http.js';

// Each closed route has an open neighbour that takes some of the URLs that are nearly its own.
const SOURCE = `
  import { PermitAll, PreAuthorize, RateLimit, RolesAllowed } from 'prewire/security';
  import type { Authenticator, Policy, Principal } from 'prewire/security';
  @Component export class Tokens implements Authenticator {
    authenticate({ request }: Exchange) {
      const name = request.headers.authorization;
      return name ? { name, roles: [name] } : undefined;
    }
  }
  @Component export class IsOwner implements Policy {
    allows(caller: Principal, _exchange: Exchange, owner: string) { return caller.name === owner; }
  }
  const ran = ({ reply }: Exchange, handler: string) => void reply.header('x-handler', handler);
  @RestController export class Site {
    @GetMapping(['/account', '/{name}-log', '/dir/']) account(exchange: Exchange) { ran(exchange, 'account'); }
    @RolesAllowed(['admin']) @GetMapping(['/admin', '/admin/**']) admin(exchange: Exchange) { ran(exchange, 'admin'); }
    @PreAuthorize(IsOwner) @GetMapping('/notes/{owner}') notes(exchange: Exchange, owner: PathVariable<string>) {
      ran(exchange, 'notes of ' + encodeURIComponent(owner));
    }
    @PermitAll @RateLimit({ max: 1, window: '1h' }) @GetMapping('/search') search(exchange: Exchange) { ran(exchange, 'search'); }
    @RateLimit({ max: 1, window: '1h', by: 'principal' }) @GetMapping('/export') export(exchange: Exchange) { ran(exchange, 'export'); }
    @PermitAll @GetMapping(['/admin/login', '/notes/help', '/open-log']) open(exchange: Exchange) { ran(exchange, 'open'); }
    @PermitAll @DefaultHandler other(exchange: Exchange) { ran(exchange, 'open'); }
  }`;

const TARGETS = ['/account', '/a.b-log', '/dir/', '/admin', '/admin/users/login', '/notes/ada', '/search', '/export'];
const CALLERS = ['', 'ada', 'admin'];

/** Who may reach each handler once the rate limits are used up. */
const ALLOWED = { open: CALLERS, account: ['ada', 'admin'], admin: ['admin'], 'notes of ada': ['ada'] };

/** The first has every option off, and the others turn each of them on in two ways. */
const ENTRIES = [0, 5, 8, 11].map((index) => OPTION_SETS[index]);

test.for(ENTRIES)('no spelling of a URL gets past sign-in, a role, a policy or a rate limit: %j', async (entry) => {
  const call = await serve(build(SOURCE, { entry }));
  const send = (method, url, authorization) => call(`${method} ${url}`, { headers: { authorization } });
  await send('GET', '/search', '');
  for (const caller of CALLERS.toReversed()) await send('GET', '/export', caller);

  const seen = new Set();
  const isGuarded = async (method, url) => {
    for (const caller of CALLERS) {
      const { status, headers } = await send(method, url, caller);
      const handler = headers['x-handler'];
      expect(status).toBeLessThan(500);
      if (handler) expect(ALLOWED[handler] ?? [], handler).toContain(caller);
      seen.add(handler ?? status);
    }
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom('GET', 'HEAD'), spellingsOf(TARGETS), isGuarded), {
    seed: OPTION_SETS.indexOf(entry),
    numRuns: 200,
  });
  expect([...seen]).toEqual(expect.arrayContaining([...Object.keys(ALLOWED), 401, 403, 429]));
});
