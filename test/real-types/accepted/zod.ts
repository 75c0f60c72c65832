import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import type { Validated } from 'prewire';
import { z } from 'zod';

export const pet = z.object({
  name: z.string().min(2).brand('Name'),
  age: z.number().nullable(),
  tags: z.array(z.enum(['calm', 'loud'])).optional(),
  kind: z.discriminatedUnion('is', [
    z.object({ is: z.literal('cat') }),
    z.object({ is: z.literal('dog'), tricks: z.number() }),
  ]),
});

@RestController('/zod')
export class ZodController {
  @GetMapping('/parsed')
  parsed() {
    return pet.parse({ name: 'Rex', age: null, tags: ['loud'], kind: { is: 'dog', tricks: 2 } });
  }

  @PostMapping('/inferred')
  inferred(body: RequestBody<z.infer<typeof pet>>) {
    return body;
  }

  @PostMapping('/validated')
  validated(body: RequestBody<Validated<typeof pet>>) {
    return body;
  }
}
