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
}

@RestController
export class Accounts {
  @PostMapping('/') add(account: RequestBody<Account>): Account { return account; }
}
