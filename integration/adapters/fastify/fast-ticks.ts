import { executionAsyncResource } from 'node:async_hooks';

const kept = new Set<object>();

/**
 * Keeps `process.nextTick` fast, which Node calls about ten times for each request. It queues objects with symbol keys.
 * If garbage is collected while no such object is alive, as in an idle server, V8 drops their hidden class and creates
 * every later one on a slow path. Keeping one alive prevents that.
 */
export function keepTicksFast(): void {
  if (kept.size === 0) process.nextTick(() => kept.add(executionAsyncResource()));
}
