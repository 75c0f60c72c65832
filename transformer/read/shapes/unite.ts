import type { Shape } from '../../model/shape.js';

/** The union of several shapes, with their literals in one enum. */
export function unite(shapes: readonly Shape[], name: string | undefined, text: () => string): Shape {
  const [only] = shapes;
  if (only && shapes.length === 1 && only.kind !== 'enum' && only.kind !== 'union') return only;
  const all = shapes.flatMap((shape) => (shape.kind === 'union' ? shape.members : shape));
  const unknown = all.find((shape) => shape.kind === 'unknown' && !shape.bodyOr);
  if (unknown) return unknown;
  if (all.some(({ kind }) => kind === 'unknown'))
    return {
      kind: 'unknown',
      bodyOr: all.flatMap((shape) => (shape.kind === 'unknown' ? (shape.bodyOr ?? []) : shape)),
    };
  const enums = all.flatMap((shape) => (shape.kind === 'enum' ? [shape] : []));
  const literals = [...new Set(enums.flatMap(({ values }) => values))];
  const isBoolean = literals.includes(true) && literals.includes(false);
  const values = literals.filter((value) => !isBoolean || typeof value !== 'boolean');
  const rules = enums.find((shape) => shape.rules)?.rules;

  const others = distinct(all.filter(({ kind }) => kind !== 'enum' && kind !== 'never'));
  const members: Shape[] = [
    ...others,
    ...(isBoolean ? [{ kind: 'boolean', ...(rules && { rules }) } as const] : []),
    ...(values.length > 0
      ? [
          {
            kind: 'enum',
            values: [...values.filter((value) => value !== null), ...values.filter((value) => value === null)],
            ...(rules && { rules }),
          } as const,
        ]
      : []),
  ];
  return members.length > 1 ? { kind: 'union', members, name, text: text() } : (members[0] ?? { kind: 'never' });
}

/** Objects are compared only with those of the same definition, as a union may have thousands. */
function distinct(shapes: readonly Shape[]): Shape[] {
  const seen = new Map<unknown, readonly Shape[]>();
  return shapes.filter((shape) => {
    const group = shape.kind === 'object' ? shape.definition : shape.kind;
    const earlier = seen.get(group) ?? [];
    return !earlier.some((other) => isSame(other, shape)) && seen.set(group, [...earlier, shape]);
  });
}

function isSame(a: Shape, b: Shape): boolean {
  const [ours, theirs] = [Object.entries(a), Object.entries(b)];
  const same = (key: string, value: unknown): boolean =>
    key === 'rules' ? JSON.stringify(value) === JSON.stringify(b.rules) : value === Reflect.get(b, key);
  return ours.length === theirs.length && ours.every(([key, value]) => same(key, value));
}
