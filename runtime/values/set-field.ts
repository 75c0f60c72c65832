/** The highest array index. An object that has had it keeps its numbered fields in a hash table from then on. */
const LAST_INDEX = 2 ** 32 - 2;

/**
 * Sets a field whose name the client chose. V8 takes a name such as `999` for an array index, and would reserve room for
 * all the indexes below it: 12 kB for three bytes of input. It does not for names of five digits or more.
 */
export function setField(target: Record<string, unknown>, name: string, value: unknown): void {
  if (name.length < 5 && Number(name) > 15 && !(LAST_INDEX in target)) {
    target[LAST_INDEX] = undefined;
    Reflect.deleteProperty(target, LAST_INDEX);
  }
  target[name] = value;
}
