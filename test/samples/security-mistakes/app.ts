import { Bean, Component, Configuration, GetMapping, RestController, Scope, SecurityScheme, Service } from 'prewire';
import type { Exchange } from 'prewire';
import { PermitAll, PreAuthorize, RolesAllowed, type Authenticator, type Policy, type Principal } from 'prewire/security';

export interface User extends Principal {
  id: number;
}

export class Tokens implements Authenticator {
  authenticate(): User | undefined {
    return undefined;
  }
}

@Configuration
export class Security {
  @Bean tokens(): Authenticator {
    return new Tokens();
  }
}

export class ApiKeys implements Authenticator {
  authenticate() {
    return undefined;
  }
}

@Component
@SecurityScheme('cookie', { type: 'apiKey', in: 'cookie', name: 'session' })
export class Sessions {
  authenticate(_exchange: Exchange): Principal | undefined {
    return undefined;
  }
}

@Component
export class IsAuthor implements Policy {
  async allows(principal: Principal, author: string) {
    return principal.name === author;
  }
}

export class IsOwner implements Policy {
  allows() {
    return false;
  }
}

@Service
export class Articles {
  @PreAuthorize(IsAuthor) rename(_author: string) {}
  @PreAuthorize(IsAuthor) async remove(_id: number) {}
  @PreAuthorize(IsAuthor) async clear() {}
  @PreAuthorize(IsOwner) transfer() {}
  @RolesAllowed([]) archive() {}
}

@RestController
export class Accounts {
  @PermitAll @RolesAllowed(['admin']) @GetMapping('/a') both() {}
  @PermitAll @GetMapping('/b') open(_caller: Principal) {}
  @GetMapping('/c') own(_user: User) {}
}

@RolesAllowed(['admin'])
export abstract class Reports {
  @GetMapping('/reports') list() {}
}

@PermitAll
@RestController
export class PublicReports extends Reports {}

@Scope('request')
@Component
export class PerRequest implements Authenticator {
  authenticate = (): Principal | undefined => undefined;
}
