import type { Container } from './container.js';

/** Milliseconds between the log lines of a start that is taking long. */
const REMINDER_INTERVAL = 10_000;

/** The event loop belongs to the process, so all starting applications share one listener. */
const waiting = new Set<() => void>();

function onBeforeExit(): void {
  for (const giveUp of waiting) giveUp();
}

/**
 * Waits for `starting`, and periodically logs which bean it is waiting for. If the event loop becomes empty, the wait
 * can never end and Node would exit silently, so the start fails instead.
 */
export async function watchStart<T>(starting: T | Promise<T>, container: Container): Promise<T> {
  if (!(starting instanceof Promise)) return starting;
  let seconds = 0;
  const reminder = setInterval(() => {
    const bean = container.firstUnready();
    const where = bean ? `, and is waiting for bean '${bean}'` : '';
    container.log(
      undefined,
      `[prewire/slow-start] The start has taken ${(seconds += REMINDER_INTERVAL / 1000)} s${where}`,
    );
  }, REMINDER_INTERVAL).unref();
  let giveUp!: () => void;
  const stuck = new Promise<never>((_, reject) => {
    const cause = 'it awaits a promise that can never settle, because the event loop is empty.';
    giveUp = () =>
      reject(new Error(`${cause} Look for a callback that is never called, or for beans that await each other.`));
  });
  if (waiting.add(giveUp).size === 1) process.on('beforeExit', onBeforeExit);
  try {
    return await Promise.race([starting, stuck]);
  } finally {
    clearInterval(reminder);
    waiting.delete(giveUp);
    if (waiting.size === 0) process.off('beforeExit', onBeforeExit);
  }
}
