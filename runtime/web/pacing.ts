import { setImmediate } from 'node:timers';

/** The milliseconds for which one response may keep the event loop. */
const TURN = 2;

/**
 * Gives a function that runs each step of a long response. With items that are ready and a client that keeps up, nothing
 * would ever wait for I/O, so now and then a step is put off until other requests have had their turn.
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
