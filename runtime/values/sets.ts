import { checkEffort } from './effort.js';
import type { Input } from './input.js';

/** Up to this many items take little time even if they all collide. */
const FEW_ITEMS = 128;

/**
 * V8 hashes strings with a secret seed, but numbers and bigints without, so a client can send numbers that all land in one
 * bucket of a `Set`, and filling it takes quadratic time. The buckets are mirrored here, so that this counts as work.
 */
export function asSet(input: Input, items: readonly unknown[] | undefined): Set<unknown> | undefined {
  if (!items || items.length <= FEW_ITEMS) return items && new Set(items);
  const set = new Set<unknown>();
  const hashes: number[] = [];
  let loads = new Uint32Array(2);
  const addLoad = (hash: number, amount: number): number => {
    const bucket = hash & (loads.length - 1);
    return (loads[bucket] = (loads[bucket] as number) + amount);
  };
  for (const item of items) {
    const { size } = set;
    const isNew = set.add(item).size > size;
    if (set.size > 2 * loads.length) {
      loads = new Uint32Array(2 * loads.length);
      for (const hash of hashes) addLoad(hash, 1);
    }
    if (typeof item !== 'number' && typeof item !== 'bigint') continue;
    const hash = hashOf(item);
    if (isNew) hashes.push(hash);
    input.steps += addLoad(hash, Number(isNew)) >> 3;
    checkEffort(input);
  }
  return set;
}

const bits = new DataView(new ArrayBuffer(8));

/** Thomas Wang's integer hashes, which V8 uses: of 32 bits for a small integer, and of 64 for any other number. */
function hashOf(value: number | bigint): number {
  if (typeof value === 'bigint') return hashOfLong(BigInt.asUintN(64, value < 0n ? -value : value));
  if (value !== (value | 0)) {
    bits.setFloat64(0, value);
    return hashOfLong(bits.getBigUint64(0));
  }
  let hash = ~value + (value << 15);
  hash ^= hash >>> 12;
  hash += hash << 2;
  hash = Math.imul(hash ^ (hash >>> 4), 2057);
  return hash ^ (hash >>> 16);
}

function hashOfLong(value: bigint): number {
  let hash = BigInt.asUintN(64, ~value + (value << 18n));
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number(BigInt.asUintN(30, hash ^ (hash >> 22n)));
}
