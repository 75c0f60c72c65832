/**
 * Generated from a type: the names that a form or a query can have below a value. `'value'` has none, and `'any'` has
 * all. The others are functions, so that they can be recursive and cost nothing until a form arrives.
 */
export type Layout = 'value' | 'any' | (() => Branches);

export interface Branches {
  readonly fields?: Readonly<Record<string, Layout>>;
  /** The fields that every object at this position has. It is set only in the layout of a schema's output. */
  readonly required?: readonly string[];
  /** For the indexes of a list. */
  readonly items?: Layout;
  /** For all other names. */
  readonly rest?: Layout;
  /** A record of scalars. As the outermost type, it keeps names whole, with their dots and brackets. */
  readonly isFlat?: boolean;
  /** Whether the value, or an item of it, can also be a string or a file. Such a part is not read as JSON. */
  readonly takesText?: boolean;
  readonly takesFile?: boolean;
}

const OF_VALUE: Branches = { takesText: true, takesFile: true };
const OF_ANY: Branches = { rest: 'any', ...OF_VALUE };

const evaluated = new WeakMap<() => Branches, Branches>();

export function branchesOf(layout: Layout): Branches {
  if (typeof layout === 'string') return layout === 'any' ? OF_ANY : OF_VALUE;
  let branches = evaluated.get(layout);
  if (!branches) evaluated.set(layout, (branches = layout()));
  return branches;
}

export const fieldAt = ({ fields }: Branches, name: string): Layout | undefined =>
  fields && Object.hasOwn(fields, name) ? fields[name] : undefined;

/** The layout below `name`, unless the type does not declare that name. */
export const layoutAt = (branches: Branches, name: string): Layout | undefined =>
  fieldAt(branches, name) ?? (branches.items && /^\d{1,9}$/.test(name) ? branches.items : branches.rest);
