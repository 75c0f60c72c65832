import { annotation, type Class, type DurationLiteral, type Int, type Minimum, type MinItems } from 'prewire';

/** When, and how often, a method is called again. */
export interface RetryOptions {
  /** The most calls in all, counting the first. By default 3. */
  readonly attempts?: Int & Minimum<1>;
  /** The wait before the second call. By default one second. Jitter makes each wait up to a quarter longer. */
  readonly delay?: DurationLiteral;
  /** How much longer each wait is than the one before. By default 1. */
  readonly multiplier?: number & Minimum<1>;
  /** The longest wait, jitter included. */
  readonly maxDelay?: DurationLiteral;
  /** Only instances of these classes are retried. By default, every error is. */
  readonly on?: Class | (readonly Class[] & MinItems<1>);
}

/** Calls an async method again when it fails. The caller gets the last error. */
export const Retryable = annotation<RetryOptions>({ generator: false });
