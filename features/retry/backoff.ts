import { parseDuration } from 'prewire';
import type { RetryOptions } from './retryable.js';

/** Callers that failed together then do not all come back together. */
const JITTER = 0.25;

/** A timer with a longer delay would fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The milliseconds to wait after so many `failures`. */
export function backoff({ delay = 1000, multiplier = 1, maxDelay = Infinity }: RetryOptions, failures: number): number {
  const first = parseDuration(delay) ?? Infinity;
  if (first === 0) return 0;
  const wait = first * multiplier ** (failures - 1) * (1 + JITTER * Math.random());
  return Math.min(wait, parseDuration(maxDelay) ?? Infinity, LONGEST_TIMER);
}
