import { variableFor } from '../values/setting-key.js';
import type { Place } from './assembly.js';
import { originNamesKey, spelled, type Entry } from './entry.js';
import { nearMiss } from './near-miss.js';
import { isPlain, mayBeSecret } from './secrets.js';

/** A decoder's error, with what was found at its path. */
export interface Problem {
  readonly path: string;
  readonly message: string;
  readonly isMissing: boolean;
  readonly place: Place | undefined;
}

/** Says what is wrong and where to fix it. `unused` are the entries that no setting has read. */
export function explain({ path, message, isMissing, place }: Problem, unused: readonly Entry[]): string {
  if (isMissing) return explainMissing(path, place, unused);
  if (!place?.match) return `${path} ${message}.`;
  const shown = isShowable(path, place) ? `, but is '${String(place.value)}'` : '';
  return `${path} ${message}${shown}. It is set in ${place.match.entry.origin}.`;
}

function explainMissing(path: string, place: Place | undefined, unused: readonly Entry[]): string {
  const isMap = typeof place?.outline === 'object' && 'map' in place.outline;
  const variable = variableFor(path) + (isMap ? '_<KEY>' : '');
  const fix = `Set it in an application file or the config option, or as the variable ${variable}.`;
  if (place?.match) return `${path} is required, but is empty in ${place.match.entry.origin}. ${fix}`;

  const near = nearMiss(path, unused);
  if (!near) return `${path} is required. ${fix}`;
  const slip = originNamesKey(near) ? near.origin : `${spelled(near)} in ${near.origin}`;
  return `${path} is required. ${fix} Is ${slip} a misspelling of it?`;
}

/**
 * Whether a value may appear in a message. Any string may be a secret, whatever its key, and so may a placeholder's
 * value.
 */
function isShowable(path: string, { outline, value, match }: Place): boolean {
  const written = match?.entry.value;
  return (
    outline === 'value' && !mayBeSecret(path) && typeof written === 'string' && value === written && isPlain(written)
  );
}
