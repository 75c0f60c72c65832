import { GetMapping, RestController } from 'prewire';

@RestController
export class Pets {
  // prewire-ignore colon-variables
  @GetMapping('/pets/:id')
  find(): void {}

  // prewire-ignore
  @GetMapping('/pets')
  list(): void {}
}
