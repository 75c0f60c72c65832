import type { Lifecycle } from '../api/lifecycle.js';
import { StartError } from '../api/start-error.js';
import type { Container } from './container.js';
import { Disposals } from './disposals.js';

/** A bean is `undefined` if it is not active. */
type NamedBean = readonly [name: string, bean: Lifecycle | undefined];

/** Has an application start and stop `beans`, which are in the order of starting. */
export function manageLifecycle(container: Container, beans: readonly NamedBean[]): void {
  const active = beans.filter(([, bean]) => bean);
  if (active.length === 0) return;
  const stops = new Disposals(container.log, 'stopped');
  container.lifecycle = {
    stops,
    async start() {
      for (const [name, bean] of active) {
        if (container.isClosing) return;
        container.starting = name;
        try {
          await bean?.start?.();
        } catch (cause) {
          throw startFailure(name, cause);
        }
        stops.add(name, () => bean?.stop?.());
      }
    },
  };
}

function startFailure(name: string, cause: unknown): StartError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new StartError(`[prewire/start-failed] Bean '${name}' could not be started: ${reason}`, { cause });
}
