import { GetMapping, RestController } from 'prewire';
import { PermitAll, RolesAllowed, type Principal } from 'prewire/security';

@RestController
export class Accounts {
  @PermitAll @GetMapping('/a') open() {}
  @RolesAllowed(['admin']) @GetMapping('/b') all() {}
  @GetMapping('/c') own(_caller: Principal) {}
}
