/** No timer is longer. Timers overflow at 25 days, and do not notice when the time of day is set. */
const LONGEST_TIMER = 60_000;

/** `Date` for the time of day, or `performance` for a time that is never set. */
interface Clock {
  now(): number;
}

/** Waits for any length of time, or until `signal` aborts. */
export const sleep = (milliseconds: number, signal: AbortSignal): Promise<void> =>
  sleepUntil(performance, performance.now() + milliseconds, signal);

/** Waits until `clock` shows `time`, or until `signal` aborts. It yields to the event loop even if `time` has passed. */
export async function sleepUntil(clock: Clock, time: number, signal: AbortSignal): Promise<void> {
  do await timer(Math.min(Math.max(Math.ceil(time - clock.now()), 0), LONGEST_TIMER), signal);
  while (clock.now() < time && !signal.aborted);
}

function timer(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    const end = (): void => {
      clearTimeout(timeout);
      signal.removeEventListener('abort', end);
      resolve();
    };
    const timeout = setTimeout(end, milliseconds);
    signal.addEventListener('abort', end);
  });
}
