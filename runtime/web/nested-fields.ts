import { MAX_DEPTH, type Input } from '../values/input.js';
import { giveUp } from './binding.js';
import { addField, noFields, type Fields } from './fields.js';
import { branchesOf, fieldAt, layoutAt, type Branches, type Layout } from '../values/layout.js';

/** Two characters spell an object of some 200 bytes, and a type that is recursive or `unknown` declares them all. */
const FREE_OBJECTS = 1000;
const BYTES_PER_OBJECT = 16;

/** Of the fields that only guards see, no more are kept. */
const MAX_UNDECLARED = 1000;

/** Gives what is kept for a value, once it is known what the type declares in its place. */
export type Reading = (value: unknown, layout: Layout, name: string) => unknown;

/** Builds the objects that the flat names of a form or a query spell. What the type does not declare is never built. */
export class NestedFields {
  readonly fields: Fields = noFields();
  readonly #root: Branches;
  #objects = 0;
  #undeclared = 0;

  constructor(
    private readonly input: Input,
    layout: Layout | Branches = 'any',
    private readonly read: Reading = (value) => value,
  ) {
    this.#root = typeof layout === 'object' ? layout : branchesOf(layout);
  }

  /** Adds `a.b`, `a[b]`, `a[0].b` or `a[]` at the place that it spells. Where that is taken, the name stays whole. */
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

  /** False if `path` spells no place, or one within a value that is no object. */
  #addNested(path: string, value: unknown): boolean {
    if (/(?:^|[.[])\]*$/.test(path)) return false;
    let holder = this.fields;
    let branches = this.#root;
    for (let start = 0, depth = 0; ; depth++) {
      const end = endOfKey(path, start, branches);
      const step = path.slice(start, end).replaceAll(']', '');
      const layout = layoutAt(branches, step);
      if (!layout) return true;
      // One step more than a decoder follows is enough for it to say that the value is too deep.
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

  #addObject(holder: Fields, name: string): Fields {
    const most = FREE_OBJECTS + Math.floor(this.input.size / BYTES_PER_OBJECT);
    if (++this.#objects > most) giveUp(this.input, undefined, `must have at most ${most} nested objects at its size`);
    const fields = noFields();
    addField(holder, name, fields);
    return fields;
  }
}

const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === null;

function endOfStep(path: string, start: number): number {
  let end = start;
  while (end < path.length && path[end] !== '.' && path[end] !== '[') end++;
  return end;
}

/** Like `endOfStep`, but the dots of `labels[app.name]` belong to the key, unless the type needs them to spell nesting. */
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
