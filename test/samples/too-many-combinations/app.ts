type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
type OneOf<Name extends string, N = Digit> = N extends Digit ? Record<`${Name}${N}`, string> : never;

@RestController
export class Forms {
  @PostMapping('/') add(form: RequestBody<OneOf<'a'> & OneOf<'b'> & OneOf<'c'> & OneOf<'d'>>): void {}
}
