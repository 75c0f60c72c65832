import type { Span } from '../../../transformer/index.js';

/** Moves spans between two texts that have a common start and a common end. What lies between those has no counterpart. */
export class TextChange {
  readonly #head: number;
  readonly #tail: number;

  constructor(
    readonly before: string,
    readonly after: string,
  ) {
    const shorter = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < shorter && before[head] === after[head]) head++;
    while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    [this.#head, this.#tail] = [head, tail];
  }

  forward(span: Span): Span | undefined {
    return this.#move(span, this.before, this.after);
  }

  backward(span: Span): Span | undefined {
    return this.#move(span, this.after, this.before);
  }

  #move({ start, end }: Span, from: string, to: string): Span | undefined {
    if (end <= this.#head) return { start, end };
    const growth = to.length - from.length;
    return start >= from.length - this.#tail ? { start: start + growth, end: end + growth } : undefined;
  }
}
