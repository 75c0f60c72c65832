// JSON handling that the plugin entry and library manifests share.

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isPackageNames = (value: unknown): value is string[] =>
  Array.isArray(value) &&
  value.every((name) => typeof name === 'string' && /^(?:@[\w.~-]+\/)?[\w~-][\w.~-]*$/.test(name));

/** Nested settings by their dotted keys. */
export function flatten(properties: Record<string, unknown>, prefix = ''): [string, string][] {
  return Object.entries(properties).flatMap(([key, value]): [string, string][] =>
    isObject(value) ? flatten(value, `${prefix}${key}.`) : [[prefix + key, String(value)]],
  );
}
