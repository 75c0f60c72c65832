/** Once an object has had an index this high, V8 keeps its numbered fields in a hash table. */
const HIGH_INDEX = 2 ** 30 - 1;

/**
 * V8 treats a name such as `999` as an array index, and reserves room for all the indexes below it: 12 kB for three
 * bytes of input. It reserves little for a low index, and nothing for a high one.
 */
export const reservesRoom = (name: string): boolean => name.length < 5 && Number(name) > 15;

/** Sets a field whose name the client chose, and reserves no room for others. */
export function setField(target: Record<string, unknown>, name: string, value: unknown): void {
  if (reservesRoom(name) && target[HIGH_INDEX] === undefined) {
    target[HIGH_INDEX] = undefined;
    Reflect.deleteProperty(target, HIGH_INDEX);
  }
  // A plain assignment of this name would set the prototype.
  if (name !== '__proto__') target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}
