import type { Location } from './source.js';
import type { WantedType } from './types.js';

export interface PropertyTest {
  readonly kind: 'property';
  readonly key: string;
  readonly havingValue: string | undefined;
  readonly matchIfMissing: boolean;
}

/** A fact that is known only at start. */
export type Atom = { readonly kind: 'profile'; readonly name: string } | PropertyTest;

/** A formula over atoms, and over the presence of other beans, which are named by their `id`. */
export type Condition =
  | Atom
  | { readonly kind: 'bean'; readonly id: string }
  | { readonly kind: 'not'; readonly of: Condition }
  | { readonly kind: 'all' | 'any'; readonly of: readonly Condition[] };

export const ALWAYS: Condition = { kind: 'all', of: [] };
export const NEVER: Condition = { kind: 'any', of: [] };

export const not = (of: Condition): Condition =>
  of === ALWAYS ? NEVER : of === NEVER ? ALWAYS : of.kind === 'not' ? of.of : { kind: 'not', of };

/** `all` or `any` of `parts`, simplified. */
export function joined(kind: 'all' | 'any', parts: readonly Condition[]): Condition {
  const [neutral, decisive] = kind === 'all' ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  const of = parts.filter((part) => part !== neutral);
  if (of.includes(decisive)) return decisive;
  return of.length > 1 ? { kind, of } : (of[0] ?? neutral);
}

export function atomsOf(condition: Condition): Atom[] {
  if (condition.kind === 'bean') return [];
  if (condition.kind === 'profile' || condition.kind === 'property') return [condition];
  return [condition.of].flat().flatMap(atomsOf);
}

/** Other beans, named by a decorator: those of a type, or of a name. */
export interface BeanQuery {
  readonly type: WantedType;
  readonly name: string | undefined;
  readonly location: Location;
}
