/** @minLength 1 */
type Name = string;

// To the checker each of these is its argument, but there are 8 ways to it at each level.
type Same<T> = T | T | T | T | T | T | T | T;
type Deep<T> = Same<Same<Same<Same<Same<Same<Same<Same<Same<Same<T>>>>>>>>>>;

@RestController
export class Queries {
  @PostMapping('/queries') run(query: RequestBody<{ where: Deep<Name> }>) {}
}
