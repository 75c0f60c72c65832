import { GetMapping, RestController } from 'prewire';

@RestController
export class Pets {
  // prewire-ignore colon-variables
  @GetMapping('/pets/:id')
  find(): void {}

  // prewire-ignore
  @GetMapping('/pets')
  list(): void {}

  @GetMapping('/owners/:id') // prewire-ignore colon-variable
  owner(): void {}

  @GetMapping({
    // prewire-ignore colon-variable, it is meant
    path: '/vets/:id',
  })
  vet(): void {}
}
