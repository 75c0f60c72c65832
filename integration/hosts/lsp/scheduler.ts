import { setTimeout as sleep } from 'node:timers/promises';

/** Milliseconds without an edit after which a check starts. */
const TYPING_PAUSE = 150;

/** Milliseconds between the steps of a check, in which the messages that have arrived meanwhile are read. */
const READING_PAUSE = 5;

/** Runs a check once edits pause. A newer edit abandons the check at its next `yield`, and starts it again. */
export class Scheduler {
  #requests = 0;
  #running: Promise<void> | undefined;

  constructor(
    private readonly check: () => Iterator<void>,
    private readonly onError: (error: unknown) => void,
  ) {}

  request(): void {
    this.#requests++;
    this.#running ??= this.#run();
  }

  /** Waits until a check has run to its end since the last request. */
  async settled(): Promise<void> {
    while (this.#running) await this.#running;
  }

  async #run(): Promise<void> {
    let served: number;
    do {
      served = this.#requests;
      await sleep(TYPING_PAUSE);
      try {
        const steps = this.check();
        while (served === this.#requests && !steps.next().done) await sleep(READING_PAUSE);
      } catch (error) {
        this.onError(error);
      }
    } while (served !== this.#requests);
    this.#running = undefined;
  }
}
