/** An API with sign-in by a token, a key, a cookie or Basic, as the profiles of those names choose. */
export const LIBRARY = `
  import { PermitAll, RolesAllowed, type Authenticator, type Principal } from 'prewire/security';

  const ifEqual = (given: unknown, expected: string) => (given === expected ? { name: 'ada', roles: ['librarian'] } : undefined);

  @Component export class Tokens implements Authenticator {
    authenticate({ request }: Exchange) { return ifEqual(request.headers.authorization, 'Bearer good'); }
  }
  @Component @SecurityScheme('key', { type: 'apiKey', in: 'header', name: 'x-api-key' })
  export class Keys implements Authenticator {
    authenticate({ request }: Exchange) { return ifEqual(request.headers['x-api-key'], 'open sesame'); }
  }
  @Component @SecurityScheme('session', { type: 'apiKey', in: 'cookie', name: 'session' })
  export class Sessions implements Authenticator {
    authenticate({ request }: Exchange) { return ifEqual(request.headers.cookie, 'session=good'); }
  }
  @Component @Profile('basic') @SecurityScheme('basic', { type: 'http', scheme: 'basic' })
  export class Passwords implements Authenticator {
    authenticate({ request }: Exchange) { return ifEqual(request.headers.authorization, 'Basic ' + btoa('ada:good')); }
    challenge() { return 'Basic realm="library"'; }
  }

  export interface Publisher { registeredCompanyName: string; parent?: Publisher }
  export interface Book {
    /** As it stands on the cover. @minLength 1 */
    title: string;
    internationalStandardBookNumber: string;
    publisher: Publisher;
    tags: string[] | null;
  }
  export interface Card { kind: 'card'; cardVerificationValue: string }
  export interface Transfer { kind: 'transfer'; internationalBankAccountNumber: string }
  export type Payment = Card | Transfer;

  /** What is on the shelves. */
  @RestController export class Books {
    /** Lists the books. */
    @PermitAll @GetMapping('/books') list(publishedAfterTheYear?: RequestParam<Int>): Book[] { return []; }
    /** Adds a book. */
    @RolesAllowed(['librarian']) @PostMapping('/books') add(book: RequestBody<Book>): Book { return book; }
    /** Tells who is calling. */
    @GetMapping('/me') me(caller: Principal): { name: string } { return caller; }
    /** Pays a fine. */
    @PostMapping('/memberships/{membershipNumber}/outstanding-fines/payments')
    pay(membershipNumber: PathVariable<Int>, payment: RequestBody<Payment>): void {}
  }`;
