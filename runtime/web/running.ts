import type { FastifyRequest } from 'fastify';

type Work = Pick<FastifyRequest, 'raw'>;

/**
 * Work that is under way. It is no `Set`: the tables that V8 discards as one changes keep their entries until a full
 * collection, which moves nearly every request to the old generation.
 */
export class Running {
  readonly #slots: (Work | undefined)[] = [];
  readonly #free: number[] = [];

  /** Gives the function that removes it. */
  add(work: Work): () => void {
    const slot = this.#free.pop() ?? this.#slots.length;
    this.#slots[slot] = work;
    return () => {
      if (this.#slots[slot] !== work) return;
      this.#slots[slot] = undefined;
      this.#free.push(slot);
    };
  }

  list(): Work[] {
    return this.#slots.filter((work) => work !== undefined);
  }
}
