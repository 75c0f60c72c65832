import { ExceptionHandler, PostMapping, ResponseStatus, RestController } from 'prewire';

export class OnLoan extends Error {}

@RestController
export class Loans {
  /**
   * @throws {OnLone} Someone else has the book.
   * @throws OverdueError
   * @throws {OnLoan | RangeError}
   * @throws {Unpaid} 402
   * @throws When it likes.
   */
  @PostMapping('/loans')
  lend(): void {}

  @ExceptionHandler(OnLoan)
  @ResponseStatus(409)
  onLoan(): void {}
}
