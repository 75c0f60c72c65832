import { setMaxListeners } from 'node:events';
import type { Container } from './container.js';

/** What a bean that asks for the `ShutdownSignal` gets. */
export function shutdownSignalOf(container: Container): AbortSignal {
  const { signal } = (container.shutdown ??= new AbortController());
  // Any number of calls may be waiting at once.
  setMaxListeners(0, signal);
  return signal;
}
