import { Aspect, Order, parseDuration, type Codec, type MethodInterceptor, type MethodInvocation } from 'prewire';
import type { TransactionSynchronizations } from '../transactions/index.js';
import { Cacheable, cacheNameOf, type CacheableOptions } from './annotations.js';
import type { CacheEntries } from './entries.js';
import type { Evictions } from './evictions.js';
import type { KeyTypes } from './key-types.js';
import { applyKeyFunction, keyOf } from './keys.js';
import type { CacheEntryId } from './store.js';

type Call = MethodInvocation<CacheableOptions>;

/** Every entry expires, which bounds the harm of an eviction that is lost. */
const DEFAULT_TTL = '10m';

/** At these levels a load reads from a snapshot, which may be older than the last eviction. */
const SNAPSHOT_LEVELS: readonly unknown[] = ['REPEATABLE READ', 'SERIALIZABLE'];

/** It stands outside transactions, so that a hit needs no connection. */
@Aspect(Cacheable)
@Order(2000)
export class CacheableAspect implements MethodInterceptor<CacheableOptions> {
  /** The loads in progress. Each is for one version, so nobody joins a load that began before an eviction. */
  readonly #loads = new Map<string, Promise<unknown>>();

  constructor(
    private readonly entries: CacheEntries,
    private readonly evictions: Evictions,
    private readonly keyTypes: KeyTypes,
    private readonly synchronizations: TransactionSynchronizations,
  ) {}

  async invoke(call: Call): Promise<unknown> {
    const method = `${call.beanName}.${call.methodName}`;
    const parts = call.value.key ? [applyKeyFunction(call.value.key, call.args, method)] : call.args;
    const id = { cache: cacheNameOf(call), key: keyOf(parts, method), method };
    const { transaction } = this.synchronizations;
    if (this.evictions.isPending(id, transaction)) return call.proceed();

    const { data, version } = (await this.entries.get(id)) ?? {};
    const hit = data !== undefined && this.entries.unpack(id, data, codecOf(call));
    if (hit) return hit.value;
    this.keyTypes.noteLoad(id.cache, parts);

    // A transaction's load may see uncommitted rows, and another caller's load may be waiting for its locks.
    if (transaction) return this.#load(call, id, version, transaction);
    const loadId = JSON.stringify([id.cache, id.key, id.method, version ?? this.evictions.count]);
    let load = this.#loads.get(loadId);
    if (!load)
      this.#loads.set(loadId, (load = this.#load(call, id, version).finally(() => this.#loads.delete(loadId))));
    return load;
  }

  /** Without a `version` the store is down. */
  async #load(call: Call, id: CacheEntryId, version: string | undefined, transaction?: object): Promise<unknown> {
    const value = await call.proceed();
    const ttl = Math.ceil(parseDuration(call.value.ttl ?? DEFAULT_TTL) ?? Number.MAX_SAFE_INTEGER);
    if (version === undefined || ttl === 0 || SNAPSHOT_LEVELS.includes(this.synchronizations.isolation)) return value;
    const data = this.entries.pack(id, value, codecOf(call));
    if (data === undefined) return value;

    const put = (): Promise<void> => this.entries.put(id, version, data, ttl);
    if (!transaction) await put();
    // If the transaction has ended meanwhile, it may have rolled back, and nothing is stored.
    else if (this.synchronizations.transaction === transaction)
      this.synchronizations.register({ afterCompletion: (outcome) => outcome === 'committed' && put() });
    return value;
  }
}

/** The annotation asks the build for it. */
const codecOf = ({ result }: Call): Codec<unknown> => result as Codec<unknown>;
