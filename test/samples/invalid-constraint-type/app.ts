type Slug = string & { readonly brand: 'slug' };

export interface NewPet {
  age: number & MinLength<1>;
  tags: string[] & MaxLength<20>;
  name: string & MinLength<number>;
  nickname: string & MaxLength<1 | 2>;
  toys: string[] & MinItems<-1>;
  code: string & Pattern<'[a-z'>;
  chip: string & Pattern<'^\d+$'>;
  legs: Int & Minimum<5> & Maximum<1>;
  /** @maxLength 1 */
  colour: string & MinLength<2>;
  owner: string & Format<'email'> & Format<'uuid'>;
  weight: Minimum<0>;
  scores: Record<string & MinLength<1>, number>;
  slug: Slug & MaxLength<9>;
}

@Component
export class Slugs implements Converter<Slug> {
  convert(text: string): Slug { return text as Slug; }
}

@RestController
export class Pets {
  @PostMapping('/a') add(pet: RequestBody<NewPet>): void {}
  @PostMapping('/b') upload(photo: RequestBody<Buffer & MaxLength<100>>): void {}
}
