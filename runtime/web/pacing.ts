import { setImmediate } from 'node:timers';

/** The milliseconds for which one response may occupy the event loop. */
const TURN = 2;

/**
 * Returns a function that runs each step of a long response. If items are always ready and the client keeps up, nothing
 * waits for I/O, so a step is periodically deferred to let other requests run.
 */
export function pacer(): (step: () => void) => void {
  let due = performance.now() + TURN;
  return (step) => {
    if (performance.now() < due) return step();
    setImmediate(() => {
      due = performance.now() + TURN;
      step();
    });
  };
}
