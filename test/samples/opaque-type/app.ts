import type { Decimal } from 'money';
import type { Observable } from 'streams';

@RestController
export class Prices {
  @PostMapping('/prices') add(body: RequestBody<{ price: Decimal }>) {}
  @GetMapping('/prices') feed(): Observable<number> { throw new Error(); }
  @GetMapping('/page') page(): { prices: Observable<number> } { throw new Error(); }
}
