/**
 * The part of a setting's type that is needed to assemble its value from several sources. `DB_POOL_MAX_SIZE` cannot be
 * split into steps without knowing the fields.
 */
export type Outline =
  /** One value, for which empty text counts as missing. */
  | 'value'
  /** A string, which may be empty. */
  | 'text'
  /** Whatever tree is under the key. */
  | 'any'
  | { readonly list: Outline }
  | { readonly map: Outline }
  | { readonly fields: Readonly<Record<string, Outline>> };
