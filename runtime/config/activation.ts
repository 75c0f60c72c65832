import { matchesProfiles, parseProfiles } from '../values/profile-expression.js';
import { isNumeric } from '../values/setting-key.js';
import { formatKey, outermostListKey, type ConfigDocument, type ConfigEntry } from './entry.js';
import { invalidConfiguration, type Warn } from './errors.js';
import { atKey, allMatchesIn, lettersOf, type KeyMatch } from './match.js';
import { HOW_TO_CHOOSE_PROFILES } from './warnings.js';

const ON_PROFILE = ['spring.config.activate.on-profile', 'prewire.config.activate.on-profile'];
const ONLY_CONDITION = `The only condition is ${ON_PROFILE.join(', or ')}.`;

/**
 * The documents of one file that apply under `profiles`. All are validated, so that a mistake shows under any profile.
 */
export function activeDocuments(
  documents: readonly ConfigDocument[],
  profiles: ReadonlySet<string>,
  warn: Warn,
): ConfigDocument[] {
  const reject = (message: string): never => {
    throw invalidConfiguration(message);
  };
  return documents.filter((entries, index) => {
    const matches = allMatchesIn([{ entries }]);
    const conditions = ON_PROFILE.map((key) => valuesAt(matches, key)).filter(({ length }) => length > 0);
    const isLater = index > 0;

    for (const entry of conditionsIn(matches)) {
      if (conditions.some((values) => values.includes(entry))) continue;
      const problem = `${subjectOf(entry)} is not a condition that Prewire knows`;
      // In a file with one document the condition selects nothing, so the file is read as a plain file, with a warning.
      if (documents.length > 1) reject(`${problem}. ${ONLY_CONDITION}`);
      warn(`${problem}, so it does not limit where this file applies. ${ONLY_CONDITION}`);
    }

    const choices = [
      ...(conditions.length > 0 ? atKey(matches, 'spring.profiles') : []),
      ...(conditions.length > 0 || isLater ? atKey(matches, 'prewire.profiles') : []),
    ];
    if (choices[0] && documents.length > 1)
      reject(
        `${subjectOf(choices[0].entry)} cannot be set in this document. ${HOW_TO_CHOOSE_PROFILES} ${ONLY_CONDITION}`,
      );

    for (const entry of conditions.flat()) warnOfNearMisses(entry, profiles, warn);
    const results = conditions.map((values) => values.flatMap((entry) => resultsOf(entry, profiles)));
    return results.every((alternatives) => alternatives.includes(true));
  });
}

/** Whether a document has an activation condition, valid or not. */
export const hasCondition = (entries: ConfigDocument): boolean => conditionsIn(allMatchesIn([{ entries }])).length > 0;

/**
 * The entries that look like a condition: a known one, a misspelling of one, or the `spring.profiles` of Spring Boot
 * before 2.4.
 */
function conditionsIn(matches: readonly KeyMatch[]): ConfigEntry[] {
  const isCondition = ({ rest }: KeyMatch): boolean =>
    /^configactivat|onprofiles?\d*$/.test(rest.map(lettersOf).join(''));
  const prefixed = ['spring', 'prewire'].flatMap((prefix) => atKey(matches, prefix)).filter(isCondition);
  const legacy = valuesAt(matches, 'spring.profiles').filter(({ value }) => typeof value === 'string' && value !== '');
  return [...prefixed.map(({ entry }) => entry), ...legacy];
}

/** The value of `key`, or the items of its list. */
const valuesAt = (matches: readonly KeyMatch[], key: string): ConfigEntry[] =>
  atKey(matches, key)
    .filter(({ rest }) => rest.length <= 1 && rest.every(isNumeric))
    .map(({ entry }) => entry);

/** The result of each of the comma-separated profile expressions in a value. */
function resultsOf(entry: ConfigEntry, profiles: ReadonlySet<string>): boolean[] {
  return (typeof entry.value === 'string' ? entry.value : '').split(',').map((text) => {
    const expression = parseProfiles(text);
    if (expression) return matchesProfiles(expression, profiles);
    throw invalidConfiguration(
      `${subjectOf(entry)} must be a profile, an expression such as "prod & (eu | !uk)", or a list of those. ` +
        '& and | mix only with parentheses, and placeholders are not filled in.',
    );
  });
}

/** Names are compared exactly, so a document for `Prod` would otherwise be skipped silently. */
function warnOfNearMisses(entry: ConfigEntry, profiles: ReadonlySet<string>, warn: Warn): void {
  const folded = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/[-_.]/g, '');
  const names = typeof entry.value === 'string' ? entry.value.split(/[\s!&|(),]+/) : [];
  for (const profile of profiles) {
    if (!names.includes(profile) && names.some((name) => !profiles.has(name) && folded(name) === folded(profile)))
      warn(
        `${subjectOf(entry)} has another spelling of the active profile '${profile}', and does not match it. Spell both alike.`,
      );
  }
}

const subjectOf = (entry: ConfigEntry): string => `${entry.origin}: ${formatKey(outermostListKey(entry))}`;
