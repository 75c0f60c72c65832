import { GetMapping, MessageConverter, ResponseEntity, RestController, PostMapping, type RequestBody } from 'prewire';

interface Pet { name: string }
const rex: Pet = { name: 'Rex' };

@MessageConverter('text/csv')
export class Csv {
  write(rows: object[]): string { return rows.join(); }
}

@RestController
export class Pets {
  @GetMapping({ path: '/a', produces: 'application/xml' }) xml(): Pet | undefined { return rex; }
  @GetMapping({ path: '/b', produces: 'text/csv' }) notRows() { return ResponseEntity.ok(rex); }
  @GetMapping({ path: '/c', produces: ['application/json', 'text/html'] }) oneOfTwo(): Pet { return rex; }
  @GetMapping({ path: '/d', produces: 'text/plain' }) count(): number { return 1; }
}

@RestController
export class Fine {
  @GetMapping({ path: '/e', produces: ['text/csv; charset=utf-8', 'text/*'] }) rows(): Pet[] { return [rex]; }
  @GetMapping({ path: '/f', produces: ['application/hal+json', 'application/*', '*/*'] }) json(): Pet { return rex; }
  @GetMapping({ path: '/g', produces: '!text/html' }) negated(): Pet { return rex; }
  @GetMapping({ path: '/h', produces: 'application/xml' }) text(): string | { error: string } { return '<a/>'; }
}

@RestController
export class Bodies {
  @PostMapping({ path: '/i', consumes: ['application/xml', 'application/merge-patch+json', 'application/*'] }) xml(pet: RequestBody<Pet>) {}
  @PostMapping({ path: '/j', consumes: 'application/xml' }) text(pet: RequestBody<string>) {}
}
