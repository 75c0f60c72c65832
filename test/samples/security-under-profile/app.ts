import { Component, GetMapping, Profile, RestController } from 'prewire';
import type { Authenticator } from 'prewire/security';

@Component
@Profile('prod')
export class Tokens implements Authenticator {
  authenticate() {
    return undefined;
  }
}

@RestController
export class Accounts {
  @GetMapping('/') all() {}
}
