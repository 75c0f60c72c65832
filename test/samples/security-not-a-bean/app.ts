import { GetMapping, RestController } from 'prewire';
import type { Authenticator } from 'prewire/security';

export const tokens: Authenticator = { authenticate: () => undefined };

@RestController
export class Api {
  @GetMapping('/notes') notes() {}
}
