/** Runs a connection's statements one at a time, so that each can act on the outcome of the one before. */
export class StatementQueue {
  readonly #waiting: (() => void)[] = [];
  #isBusy = false;

  /** Calls `statement` at once if the connection is free. */
  add<R>(statement: () => Promise<R>): Promise<R> {
    if (this.#isBusy) return new Promise((resolve) => this.enter(() => resolve(this.#run(statement))));
    this.#isBusy = true;
    return this.#run(statement);
  }

  /** As `add`, but with no promise. `start` must not throw, and must see that `leave` is called once. */
  enter(start: () => void): void {
    if (this.#isBusy) return void this.#waiting.push(start);
    this.#isBusy = true;
    start();
  }

  readonly leave = (): void => {
    const next = this.#waiting.shift();
    if (next) next();
    else this.#isBusy = false;
  };

  #run<R>(statement: () => Promise<R>): Promise<R> {
    let result: Promise<R>;
    try {
      result = statement();
    } catch (error) {
      result = Promise.reject(error as Error);
    }
    result.then(this.leave, this.leave);
    return result;
  }
}
