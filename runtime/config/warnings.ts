import { isVariableName } from '../values/setting-key.js';
import { splitList } from '../values/text-formats.js';
import { originNamesKey, formatKey, outermostListKey } from './entry.js';
import type { Warn } from './errors.js';
import { atKey, type KeyMatch } from './match.js';

// Like the errors, no warning quotes a value, since any may hold a secret.

export const HOW_TO_CHOOSE_PROFILES =
  "Choose profiles with the 'profiles' option, or with PREWIRE_PROFILES in the environment or in .env.";

/** Passes a message to `log` unless it is in `warned` already. */
export const warnOnce =
  (log: Warn, warned: Set<string>): Warn =>
  (message) => {
    if (!warned.has(message)) log(`[prewire/suspicious-configuration] ${message}`);
    warned.add(message);
  };

/**
 * Warns of keys that look as if they activate profiles. Spring's never do, and Prewire's own does only as a variable.
 */
export function warnOfProfileKeys(
  allMatches: readonly KeyMatch[],
  withoutVariables: readonly KeyMatch[],
  profiles: ReadonlySet<string>,
  warn: Warn,
): void {
  const springKeys = ['active', 'include', 'default', 'group'].map((name) => `spring.profiles.${name}`);
  const found = [...springKeys.map((key) => atKey(allMatches, key)), atKey(withoutVariables, 'prewire.profiles')];
  for (const matches of found) {
    // No warning is needed if the profiles that it names are active anyway.
    const unmet = matches.filter(
      ({ entry: { value } }) => typeof value === 'string' && splitList(value).some((name) => !profiles.has(name)),
    );
    for (const [index, { entry, source }] of unmet.entries()) {
      // The items of one list get one warning.
      if (source === unmet[index - 1]?.source) continue;
      const subject = originNamesKey(entry) ? entry.origin : `${entry.origin}: ${formatKey(outermostListKey(entry))}`;
      warn(`${subject} activates no profile. ${HOW_TO_CHOOSE_PROFILES}`);
    }
  }
}

/** In a shell, `${HOST:-localhost}` has the default `localhost`. Here, as in Spring, the dash is part of it. */
export function warnOfShellDefaults(files: readonly KeyMatch[], warn: Warn): void {
  for (const { entry } of files) {
    if (typeof entry.value !== 'string') continue;
    for (const [, name = '', number] of entry.value.matchAll(/(?<!\\)\$\{([\w.-]+):-([\d.]+[a-zA-Z]{0,2}\})?/g)) {
      // `-1` often means "no limit", and only a variable's name suggests shell syntax.
      if (number && (number === '1}' || !isVariableName(name))) continue;
      warn(
        `${entry.origin}: ${formatKey(entry)} has a placeholder with ":-", so its default starts with a dash. ` +
          'Write ${NAME:default} without the dash. If the dash is meant, give the default a key of its own: ${NAME:${other.key}}.',
      );
    }
  }
}
