import { GetMapping, RestController } from 'prewire';

@RestController
export class Pets {
  // prewire-ignore colon-variable The colon is part of the name.
  @GetMapping('/pets/:search')
  search(): void {}

  @GetMapping('/pets/:id')
  find(): void {}
}
