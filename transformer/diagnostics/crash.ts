import type { Location } from '../model/source.js';
import type { Diagnostic } from './diagnostic.js';
import { internalError } from './of-prewire.js';

/** Where in the user's code each error came about. The errors stay as they are, as some are caught by their class. */
const places = new WeakMap<object, Location>();

/** The innermost place counts, unless it is in a package, which is not the user's to change. */
export function notePlace(error: unknown, place: Location | undefined): void {
  if (!(error instanceof Object) || !place || places.has(error)) return;
  if (!/\/node_modules\/|\.d\.[cm]?ts$/.test(place.file)) places.set(error, place);
}

/** Does `work` on the code at `place`, which a crash is then reported at. */
export function workingOn<T>(place: Location | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    notePlace(error, place);
    throw error;
  }
}

/** The diagnostic for an error that nothing expected. */
export function crashOf(error: unknown): Diagnostic {
  const place = error instanceof Object ? places.get(error) : undefined;
  return internalError.thrown(place, String(error).split('\n', 1).join(), place !== undefined);
}

/** The same as tsc would print it, for a host that has no program to report it in. */
export function crashText(error: unknown): string {
  const { location, number, message } = crashOf(error);
  return `${location ? `${location.label} - ` : ''}error TS${number}: ${message}`;
}
