import { MAX_DEPTH, type Input } from '../values/input.js';
import { giveUp } from './binding.js';
import { addField, noFields, type FormFields } from './fields.js';
import { branchesOf, fieldAt, layoutAt, type Branches, type Layout } from '../values/layout.js';

/**
 * Limits nesting: two characters of a name can create an object of some 200 bytes, and a recursive or `unknown` type
 * allows any depth.
 */
const FREE_OBJECTS = 1000;
const BYTES_PER_OBJECT = 16;

/** The most undeclared fields that are kept for guards to see. */
const MAX_UNDECLARED = 1000;

/** Returns what is stored for a value, given what the type declares at its position. */
export type ValueReader = (value: unknown, layout: Layout, name: string) => unknown;

/** Builds nested objects from the flat names of a form or a query. What the type does not declare is never built. */
export class NestedFields {
  readonly fields: FormFields = noFields();
  readonly #root: Branches;
  #objects = 0;
  #undeclared = 0;

  constructor(
    private readonly input: Input,
    layout: Layout | Branches = 'any',
    private readonly read: ValueReader = (value) => value,
  ) {
    this.#root = typeof layout === 'object' ? layout : branchesOf(layout);
  }

  /**
   * Adds `a.b`, `a[b]`, `a[0].b` or `a[]` at the position that it denotes. If a value is in the way, the name is kept
   * as one key.
   */
  add(name: string, value: unknown): void {
    const root = this.#root;
    const path = name.endsWith('[]') && name !== '[]' && !fieldAt(root, name) ? name.slice(0, -2) : name;
    const firstEnd = endOfStep(path, 0);
    const isWhole =
      (firstEnd === path.length && !path.includes(']')) ||
      fieldAt(root, path) !== undefined ||
      (root.isFlat && typeof fieldAt(root, path.slice(0, firstEnd)) !== 'function');
    const key = isWhole ? path : name;
    if (!isWhole && this.#addNested(path, value)) return;
    const layout = layoutAt(root, key);
    if (layout) addField(this.fields, key, this.read(value, layout, path));
    else if (this.input.undeclared && ++this.#undeclared <= MAX_UNDECLARED) addField(this.input.undeclared, key, value);
  }

  /** False if `path` is malformed, or leads into a value that is not an object. */
  #addNested(path: string, value: unknown): boolean {
    if (/(?:^|[.[])\]*$/.test(path)) return false;
    let holder = this.fields;
    let branches = this.#root;
    for (let start = 0, depth = 0; ; depth++) {
      const end = endOfKey(path, start, branches);
      const step = path.slice(start, end).replaceAll(']', '');
      const layout = layoutAt(branches, step);
      if (!layout) return true;
      // One level more than a decoder follows is enough for it to report that the value is too deep.
      if (end === path.length || depth === MAX_DEPTH) {
        addField(holder, step, this.read(value, layout, path));
        return true;
      }
      const inner = holder[step] ?? this.#addObject(holder, step);
      if (!isFields(inner)) return false;
      holder = inner;
      branches = branchesOf(layout);
      start = end + 1;
    }
  }

  #addObject(holder: FormFields, name: string): FormFields {
    const most = FREE_OBJECTS + Math.floor(this.input.size / BYTES_PER_OBJECT);
    if (++this.#objects > most) giveUp(this.input, undefined, `must have at most ${most} nested objects at its size`);
    const fields = noFields();
    addField(holder, name, fields);
    return fields;
  }
}

const isFields = (value: unknown): value is FormFields =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === null;

function endOfStep(path: string, start: number): number {
  let end = start;
  while (end < path.length && path[end] !== '.' && path[end] !== '[') end++;
  return end;
}

/**
 * Like `endOfStep`, but the dots of `labels[app.name]` belong to the key, unless the type needs them to denote nesting.
 */
function endOfKey(path: string, start: number, branches: Branches): number {
  const end = endOfStep(path, start);
  const close = path[start - 1] === '[' && path[end] === '.' ? path.indexOf(']', start) : -1;
  if (close < end) return end;
  const keyEnd = endOfStep(path, close);
  if (fieldAt(branches, path.slice(start, close))) return keyEnd;
  if (!branches.rest || fieldAt(branches, path.slice(start, end))) return end;
  const entry = branchesOf(branches.rest);
  const needsField = keyEnd === path.length && !entry.takesText && (entry.fields ?? entry.rest) !== undefined;
  return needsField ? end : keyEnd;
}
