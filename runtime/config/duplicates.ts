import { idOf } from '../values/setting-key.js';
import { formatKey, outermostListKey, type ConfigDocument, type ConfigEntry } from './entry.js';
import { invalidConfiguration } from './errors.js';

/** Rejects a document that sets one key twice, under any spelling. */
export function rejectDuplicateKeys(entries: ConfigDocument): void {
  const seen = new Map<string, ConfigEntry>();
  for (const entry of entries) {
    const first = seen.get(idOf(entry.steps));
    if (first)
      throw invalidConfiguration(`${entry.origin}: ${formatKey(entry)} is already set in ${first.origin}. Remove one.`);
    seen.set(idOf(entry.steps), entry);
  }
}

/**
 * Rejects files of one name in several formats that disagree on a key, since no format has precedence. Within a format,
 * the last document that sets a key provides its value.
 */
export function rejectConflictingFormats(formats: readonly (readonly ConfigDocument[])[]): void {
  const lastValues = (documents: readonly ConfigDocument[]): Map<string, ConfigEntry[]> =>
    new Map(documents.flatMap((document) => [...groupByValue(document)]));
  const seen = new Map<string, readonly ConfigEntry[]>();
  for (const [id, entries] of formats.flatMap((format) => [...lastValues(format)])) {
    const earlier = seen.get(id);
    if (earlier) rejectDifference(entries, earlier);
    else seen.set(id, entries);
  }
}

/** `entries` and `earlier` are each the entries of one value. */
function rejectDifference(entries: readonly ConfigEntry[], earlier: readonly ConfigEntry[]): void {
  const values = new Map(earlier.map(({ steps, value }) => [idOf(steps), value]));
  const agrees = ({ steps, value }: ConfigEntry): boolean => values.get(idOf(steps)) === value;
  if (entries.length === earlier.length && entries.every(agrees)) return;
  const [entry, other] = [entries[0], earlier[0]] as [ConfigEntry, ConfigEntry];
  throw invalidConfiguration(
    `${entry.origin}: ${formatKey(outermostListKey(entry))} has another value in ${other.origin}. Keep it in one of the files.`,
  );
}

/** Groups entries by value, where a list counts as one value. */
function groupByValue(entries: readonly ConfigEntry[]): Map<string, ConfigEntry[]> {
  const groups = new Map<string, ConfigEntry[]>();
  for (const entry of entries) {
    const id = idOf(outermostListKey(entry).steps);
    const group = groups.get(id) ?? [];
    group.push(entry);
    groups.set(id, group);
  }
  return groups;
}
