import { z } from 'zod';

const name = z.string().min(2);
export const pet = z.object({ name });
export type Pet = z.infer<typeof pet>;

export const owner = z.object({ contact: z.email() });
type Owner = Validated<typeof owner>;
interface Breeder extends Validated<typeof owner> { licence: string }

const toy = z.object({ price: z.number().positive() });
const visit = z.object({ days: z.number().max(9) });

// These lose nothing: one has no rules, one is run by its handler, and one is only a result.
const plain = z.object({ email: z.string(), max: z.number() });
const parsed = z.object({ name });
const shown = z.object({ name });

export abstract class Crud<Body> {
  @PostMapping() add(body: RequestBody<Body>): void {}
}

@RestController('/visits')
export class Visits extends Crud<z.infer<typeof visit>> {}

@RestController
export class Pets {
  @PostMapping('/a') add(body: RequestBody<Pet>): void {}
  @PostMapping('/b') change(body: RequestBody<Partial<Owner>>): void {}
  @PostMapping('/c') breed(body: RequestBody<Breeder>): void {}
  @PostMapping('/d') buy(body: RequestBody<{ toys: z.infer<typeof toy>[] }>): void {}

  @PostMapping('/e') validated(body: RequestBody<Owner>): void {}
  @PostMapping('/f') plain(body: RequestBody<z.infer<typeof plain>>): void {}
  @PostMapping('/g') parsed(body: RequestBody<z.infer<typeof parsed>>): z.infer<typeof shown> { return parsed.parse(body); }
}
