import { AsyncLocalStorage } from 'node:async_hooks';
import { Component } from 'prewire';
import type { TransactionSynchronizations } from '../transactions/index.js';
import type { CacheEntries } from './entries.js';
import type { CacheEntryId } from './store.js';

/** One key of a cache, or without a key, all of it. */
export interface EvictionTarget {
  readonly cache: string;
  readonly key?: string;
}

/** A set of targets, in which each counts as often as it was added. */
class Targets {
  readonly #counts = new Map<string, number>();

  add(targets: readonly EvictionTarget[]): this {
    return this.#change(targets, 1);
  }

  remove(targets: readonly EvictionTarget[]): this {
    return this.#change(targets, -1);
  }

  covers({ cache, key }: CacheEntryId): boolean {
    const counts = this.#counts;
    return counts.size > 0 && (counts.has(JSON.stringify([cache, key])) || counts.has(JSON.stringify([cache, null])));
  }

  #change(targets: readonly EvictionTarget[], by: number): this {
    for (const { cache, key = null } of targets) {
      const id = JSON.stringify([cache, key]);
      const count = (this.#counts.get(id) ?? 0) + by;
      if (count > 0) this.#counts.set(id, count);
      else this.#counts.delete(id);
    }
    return this;
  }
}

/** Evicts after a write. Until then it knows which callers can see that write already, and so must not use the cache. */
@Component('prewireCacheEvictions')
export class Evictions {
  /** How many have been carried out. */
  count = 0;
  /** Of the evicting methods that the caller is within. */
  readonly #running = new AsyncLocalStorage<readonly Targets[]>();
  /** Of the transactions that are open. */
  readonly #uncommitted = new WeakMap<object, Targets>();
  /** Of the transactions that are committing, whose writes anyone may see. */
  readonly #committing = new Targets();

  constructor(
    private readonly entries: CacheEntries,
    private readonly synchronizations: TransactionSynchronizations,
  ) {}

  isPending(id: CacheEntryId, transaction: object | undefined): boolean {
    const ofTransaction = transaction && this.#uncommitted.get(transaction);
    const visible = [this.#committing, ofTransaction, ...(this.#running.getStore() ?? [])];
    return visible.some((targets) => targets?.covers(id));
  }

  async after(write: () => unknown, targets: readonly EvictionTarget[]): Promise<unknown> {
    const running = new Targets().add(targets);
    try {
      const result = await this.#running.run([...(this.#running.getStore() ?? []), running], write);
      if (!this.#defer(targets)) await this.#evict(targets);
      return result;
    } finally {
      // Work that the method has left running keeps the async context.
      running.remove(targets);
    }
  }

  /** False if there is no transaction to wait for. */
  #defer(targets: readonly EvictionTarget[]): boolean {
    const { transaction, isActive } = this.synchronizations;
    if (!transaction || !isActive) return false;
    this.#uncommitted.set(transaction, (this.#uncommitted.get(transaction) ?? new Targets()).add(targets));
    let isCommitting = false;
    return this.synchronizations.register({
      beforeCommit: () => {
        isCommitting = true;
        this.#committing.add(targets);
      },
      afterCompletion: async (outcome) => {
        if (outcome !== 'rolled-back') await this.#evict(targets);
        if (isCommitting) this.#committing.remove(targets);
      },
    });
  }

  async #evict(targets: readonly EvictionTarget[]): Promise<void> {
    this.count++;
    await Promise.all(targets.map(({ cache, key }) => this.entries.evict(cache, key)));
  }
}
