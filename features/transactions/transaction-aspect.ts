import { Aspect, Order, type MethodInterceptor, type MethodInvocation } from 'prewire';
import type { TransactionManagers } from './managers.js';
import { propagate } from './propagation.js';
import { Transactional, type TransactionOptions } from './transactional.js';

/** It stands inside retries and caching, so that each attempt has its own transaction and a cache hit needs none. */
@Aspect(Transactional)
@Order(3000)
export class TransactionAspect implements MethodInterceptor<TransactionOptions> {
  constructor(private readonly managers: TransactionManagers) {}

  invoke(call: MethodInvocation<TransactionOptions>): Promise<unknown> {
    return propagate(this.managers.get(call.value.manager), call);
  }
}
