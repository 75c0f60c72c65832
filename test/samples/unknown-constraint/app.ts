export interface Account {
  /** @NotBlank */
  name: string;
  /** @Size(min = 1, max = 5) */
  roles: string[];
  /** @Past */
  born: Date;
  /** @writeOnly */
  password: string;
  /** @required */
  mail?: string;
  /** @nonempty @TJS-format email */
  contact: string;
  /** @enum a,b */
  kind: string;
  /** @type integer */
  age: number;
  /** @type {string} @enum {string} @TJS-description Not constraints. */
  note: string;
}

@RestController
export class Accounts {
  @PostMapping('/') add(account: RequestBody<Account>): Account { return account; }
  @GetMapping('/') get(): { /** @JsonIgnore */ hash: string } { return { hash: '' }; }
}
