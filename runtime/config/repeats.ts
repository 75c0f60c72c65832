import { idOf } from '../values/setting-key.js';
import { spelled, wholeOf, type Document, type Entry } from './entry.js';
import { invalidConfiguration } from './errors.js';

/** Rejects a document that sets one key twice, under any spelling. */
export function refuseRepeats(entries: Document): void {
  const seen = new Map<string, Entry>();
  for (const entry of entries) {
    const first = seen.get(idOf(entry.steps));
    if (first)
      throw invalidConfiguration(`${entry.origin}: ${spelled(entry)} is already set in ${first.origin}. Remove one.`);
    seen.set(idOf(entry.steps), entry);
  }
}

/**
 * Rejects files of one name in several formats that disagree on a key, since no format has precedence. Within a format,
 * the last document that sets a key provides its value.
 */
export function refuseDisagreement(formats: readonly (readonly Document[])[]): void {
  const lastValues = (documents: readonly Document[]): Map<string, Entry[]> =>
    new Map(documents.flatMap((document) => [...byWhole(document)]));
  const seen = new Map<string, readonly Entry[]>();
  for (const [id, entries] of formats.flatMap((format) => [...lastValues(format)])) {
    const earlier = seen.get(id);
    if (earlier) refuseDifference(entries, earlier);
    else seen.set(id, entries);
  }
}

/** `entries` and `earlier` are each the entries of one value. */
function refuseDifference(entries: readonly Entry[], earlier: readonly Entry[]): void {
  const values = new Map(earlier.map(({ steps, value }) => [idOf(steps), value]));
  const agrees = ({ steps, value }: Entry): boolean => values.get(idOf(steps)) === value;
  if (entries.length === earlier.length && entries.every(agrees)) return;
  const [entry, other] = [entries[0], earlier[0]] as [Entry, Entry];
  throw invalidConfiguration(
    `${entry.origin}: ${spelled(wholeOf(entry))} has another value in ${other.origin}. Keep it in one of the files.`,
  );
}

/** Groups entries by value, where a list counts as one value. */
function byWhole(entries: readonly Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const id = idOf(wholeOf(entry).steps);
    const group = groups.get(id) ?? [];
    group.push(entry);
    groups.set(id, group);
  }
  return groups;
}
