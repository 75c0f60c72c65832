import type { Environment } from '../api/environment.js';
import { entryAt, ROOT } from '../config/entry.js';
import { textAt, type ConfigEnvironment } from '../config/environment.js';
import { invalidConfiguration, SettingFault } from '../config/errors.js';
import { allMatchesIn, type KeyMatch } from '../config/match.js';
import { filledText } from '../config/placeholders.js';

/** What a bean that asks for the `Environment` gets. */
export function injectableEnvironment({ profiles, allMatches, warn }: ConfigEnvironment): Environment {
  return {
    activeProfiles: [...profiles].filter((name) => name !== 'default'),
    get: (key) => textAt(allMatches, key, warn),
    resolvePlaceholders(text) {
      const entries = [entryAt(ROOT, text, 'the code')];
      try {
        return filledText(allMatchesIn([{ entries, hasPlaceholders: true }])[0] as KeyMatch, allMatches, warn);
      } catch (error) {
        throw error instanceof SettingFault ? invalidConfiguration(`A text ${error.message}`) : error;
      }
    },
  };
}
