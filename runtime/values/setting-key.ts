/** One step of a setting's key. `db.hosts[0]` has three. */
export interface KeyStep {
  /** As it was written, which a map's key preserves. */
  readonly name: string;
  /** The normalized form, which all its spellings share. */
  readonly id: string;
  /** Whether it is certainly a list index, and not a map's key that happens to be a number. */
  readonly isIndex?: boolean;
}

/** Dots divide a key. Square brackets hold an index, or a name that is taken exactly as it is. */
export function stepsOf(key: string): KeyStep[] {
  return [...key.matchAll(/\[([^[\]]+)\]|[^.[]+/g)].map(([text, exact]) => {
    if (exact !== undefined) return { name: exact, id: exact, isIndex: /^\d+$/.test(exact) };
    const name = text.trim();
    return { name, id: name.toLowerCase().replace(/[-_]/g, '') };
  });
}

/** Whether a step can be a list index. A variable's name has no brackets to mark one. */
export const isNumeric = ({ id }: KeyStep): boolean => /^\d+$/.test(id);

export const idOf = (steps: readonly KeyStep[]): string => steps.map(({ id }) => id).join('.');

/** What all spellings of a key share: `app.page-size` and `app.pageSize` both give `app.pagesize`. */
export const canonicalKey = (key: string): string => idOf(stepsOf(key));

export const isVariableName = (key: string): boolean => /^[A-Z][A-Z\d_]*$/.test(key);

/** The usual name of the environment variable for a key. */
export const variableFor = (key: string): string =>
  stepsOf(key)
    .map(({ name }) => name.replace(/([a-z\d])([A-Z])/g, '$1_$2').replace(/[^\p{L}\p{N}]+/gu, '_'))
    .join('_')
    .toUpperCase();
