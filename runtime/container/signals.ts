import { constants } from 'node:os';
import type { ShutdownOptions } from '../api/application.js';

export const DEFAULT_TIMEOUT = 10_000;

/** `delay` plus `timeout` must fit in a timer, which fires at once if it overflows. */
const LONGEST_WAIT = 1_000_000_000;

/** Validates the options at start, since a mistake would otherwise show only when a signal arrives. */
export function checkShutdown({ signals = [], timeout = 0, delay = 0 }: ShutdownOptions): void {
  const refuse = (key: string, expected: string): never => {
    throw new TypeError(`[prewire/start-failed] 'shutdown.${key}' must be ${expected}.`);
  };
  for (const [key, value] of Object.entries({ timeout, delay })) {
    if (typeof value !== 'number' || !(value >= 0 && value <= LONGEST_WAIT))
      refuse(key, `a number of milliseconds from 0 to ${LONGEST_WAIT}`);
  }
  const canBeHandled = (name: string): boolean => name in constants.signals && !['SIGKILL', 'SIGSTOP'].includes(name);
  if (!Array.isArray(signals) || !signals.every(canBeHandled))
    refuse('signals', "a list of signals that a process can handle, such as ['SIGTERM']");
}

/** Signals belong to the process, so all applications share one listener for each signal. */
const listening = new Map<NodeJS.Signals, Set<() => void>>();

function onSignal(signal: NodeJS.Signals): void {
  for (const stop of [...(listening.get(signal) ?? [])]) stop();
}

/**
 * Calls `close` on a signal; `close` resolves to whether it succeeded. The process then exits by itself, or is ended at
 * the timeout. Returns a function that removes the handlers.
 */
export function closeOnSignals(
  options: ShutdownOptions,
  close: () => Promise<boolean>,
  onTimeout: () => void,
): () => void {
  const { signals = ['SIGTERM', 'SIGINT'], timeout = DEFAULT_TIMEOUT, delay = 0 } = options;
  let state: 'serving' | 'closing' | 'closed' = 'serving';

  // One Ctrl-C can arrive twice, from the terminal and from npm, so a second signal does not cut closing short.
  function stop(): void {
    if (state !== 'serving') return;
    state = 'closing';
    // This timer keeps the process alive until closing ends, so that a step that never settles does not look like a
    // clean exit.
    const deadline = setTimeout(() => {
      if (state === 'closed') return process.exit();
      onTimeout();
      process.exit(1);
    }, delay + timeout);
    void close().then((wentWell) => {
      state = 'closed';
      deadline.unref();
      if (!wentWell) process.exitCode ||= 1;
    });
  }

  for (const signal of signals) {
    const stops = listening.get(signal) ?? new Set();
    if (stops.size === 0) process.on(signal, onSignal);
    listening.set(signal, stops.add(stop));
  }
  return () => {
    for (const signal of signals) {
      const stops = listening.get(signal);
      stops?.delete(stop);
      if (stops?.size !== 0) continue;
      listening.delete(signal);
      process.off(signal, onSignal);
    }
  };
}
