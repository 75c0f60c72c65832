import { executionAsyncResource } from 'node:async_hooks';

const kept = new Set<object>();

/**
 * Keeps `process.nextTick` fast, which Node calls about ten times for each request. It queues objects with symbols as keys.
 * If the heap is collected while no such object is alive, as it is in an idle server, V8 drops their hidden class, and then
 * builds every later one the slow way, for good. One that stays alive prevents that.
 */
export function keepTicksFast(): void {
  if (kept.size === 0) process.nextTick(() => kept.add(executionAsyncResource()));
}
