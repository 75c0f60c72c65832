import type { Tag } from './dto.js';

export interface Pet {
  /** @minLength 2 */
  name: string;
  legs: number;
}

type Values<T> = T[keyof T];

export enum Size { Small = 's', Large = 'l' }

@Component
export class Sizes implements Converter<Size> {
  convert(text: string): Size { return text === 'small' ? Size.Small : Size.Large; }
}

@RestController
export class Pets {
  @PostMapping('/a') set(change: RequestBody<{ value: Values<Pet> }>): void {}
  @PostMapping('/b') tag(tag: RequestBody<Tag>): void {}
  @GetMapping('/c') find(/** @maxLength 5 */ size: RequestParam<Size>): void {}
}
