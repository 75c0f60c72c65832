/** Runs a connection's statements one at a time, so that each can act on the outcome of the one before. */
export class StatementQueue {
  readonly #waiting: (() => void)[] = [];
  #isBusy = false;

  /** Calls `statement` at once if the connection is free. */
  add<R>(statement: () => Promise<R>): Promise<R> {
    if (!this.#isBusy) return this.#run(statement);
    return new Promise((resolve) => this.#waiting.push(() => resolve(this.#run(statement))));
  }

  #run<R>(statement: () => Promise<R>): Promise<R> {
    this.#isBusy = true;
    let result: Promise<R>;
    try {
      result = statement();
    } catch (error) {
      result = Promise.reject(error as Error);
    }
    result.then(this.#next, this.#next);
    return result;
  }

  readonly #next = (): void => {
    this.#isBusy = false;
    this.#waiting.shift()?.();
  };
}
