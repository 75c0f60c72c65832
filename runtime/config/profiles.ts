import { invalidConfiguration } from './errors.js';

/** A name becomes part of a file's name, so it holds nothing that could lead to another folder. */
const PROFILE_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.+@-]*$/u;

/** Validates names from the `profiles` option or from `PREWIRE_PROFILES`, and keeps their order. */
export function activeProfiles(given: unknown): ReadonlySet<string> {
  if (!Array.isArray(given) || !given.every((name) => typeof name === 'string'))
    throw invalidConfiguration("The profiles option must be a list of names, such as ['prod', 'eu'].");
  const names = given.map((name) => name.trim()).filter((name) => name !== '');
  const bad = names.find((name) => !PROFILE_NAME.test(name));
  if (bad !== undefined) {
    throw invalidConfiguration(
      `${JSON.stringify(bad)} is not a profile's name, which has letters, digits and _ . + @ - only. ` +
        "Name several as PREWIRE_PROFILES=prod,eu or as profiles: ['prod', 'eu'].",
    );
  }
  return new Set(names.length > 0 ? names : ['default']);
}
