import { GetMapping, RestController } from 'prewire';

@RestController
export class Api {
  @GetMapping('/notes') notes() {}
}
