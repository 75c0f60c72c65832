import { variableFor } from '../values/setting-key.js';
import type { ValuePosition } from './value-assembler.js';
import { originNamesKey, formatKey, type ConfigEntry } from './entry.js';
import { nearMiss } from './near-miss.js';
import { isPlain, mayBeSecret } from './secrets.js';

/** A decoder's error, with what was found at its path. */
export interface SettingProblem {
  readonly path: string;
  readonly message: string;
  readonly isMissing: boolean;
  readonly position: ValuePosition | undefined;
}

/** Says what is wrong and where to fix it. `unused` are the entries that no setting has read. */
export function explain(
  { path, message, isMissing, position }: SettingProblem,
  unused: readonly ConfigEntry[],
): string {
  if (isMissing) return explainMissing(path, position, unused);
  if (!position?.match) return `${path} ${message}.`;
  const shown = isShowable(path, position) ? `, but is '${String(position.value)}'` : '';
  return `${path} ${message}${shown}. It is set in ${position.match.entry.origin}.`;
}

function explainMissing(path: string, position: ValuePosition | undefined, unused: readonly ConfigEntry[]): string {
  const isMap = typeof position?.outline === 'object' && 'map' in position.outline;
  const variable = variableFor(path) + (isMap ? '_<KEY>' : '');
  const fix = `Set it in an application file or the config option, or as the variable ${variable}.`;
  if (position?.match) return `${path} is required, but is empty in ${position.match.entry.origin}. ${fix}`;

  const near = nearMiss(path, unused);
  if (!near) return `${path} is required. ${fix}`;
  const typo = originNamesKey(near) ? near.origin : `${formatKey(near)} in ${near.origin}`;
  return `${path} is required. ${fix} Is ${typo} a misspelling of it?`;
}

/**
 * Whether a value may appear in a message. Any string may be a secret, whatever its key, and so may a placeholder's
 * value.
 */
function isShowable(path: string, { outline, value, match }: ValuePosition): boolean {
  const written = match?.entry.value;
  return (
    outline === 'value' && !mayBeSecret(path) && typeof written === 'string' && value === written && isPlain(written)
  );
}
