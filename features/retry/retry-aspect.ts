import { setTimeout as sleep } from 'node:timers/promises';
import { Aspect, Order, type MethodInterceptor, type MethodInvocation, type ShutdownSignal } from 'prewire';
import { backoff } from './backoff.js';
import { Retryable, type RetryOptions } from './retryable.js';

/** It stands outside caching and transactions, so that each attempt has a transaction of its own. */
@Aspect(Retryable)
@Order(1000)
export class RetryAspect implements MethodInterceptor<RetryOptions> {
  constructor(private readonly signal: ShutdownSignal) {}

  async invoke({ value: options, proceed }: MethodInvocation<RetryOptions>): Promise<unknown> {
    const { attempts = 3, on } = options;
    for (let attempt = 1; ; attempt++) {
      try {
        return await proceed();
      } catch (error) {
        const isRetried = attempt < attempts && (!on || [on].flat().some((type) => error instanceof type));
        if (!isRetried || !(await this.#wait(backoff(options, attempt)))) throw error;
      }
    }
  }

  /** False if the application begins to close first. */
  #wait(milliseconds: number): Promise<boolean> {
    return sleep(milliseconds, true, { signal: this.signal }).catch(() => false);
  }
}
