// The fixes for a missing or an ambiguous bean.
import type { Component, InjectionPoint, NearMiss } from '../model/component.js';
import { MAX_LISTED } from './diagnostic.js';
import { propose, type Change, type ProposedFix } from './fix.js';

/** One more `@Primary` does not help where several have it. */
export const primaryFixes = (beans: readonly Component[]): ProposedFix[] =>
  (beans.some(({ primary }) => primary) ? [] : beans.slice(0, MAX_LISTED)).map(({ label, location }) =>
    propose(`Mark ${label} @Primary`, { kind: 'decorate', at: location, decorator: 'Primary' }),
  );

export const qualifierFixes = (point: InjectionPoint, beans: readonly Component[]): ProposedFix[] =>
  (point.qualifier === undefined ? beans.slice(0, MAX_LISTED) : [])
    .filter((bean) => !beans.some((other) => other !== bean && other.name === bean.name))
    .map(({ name }) => propose(`Inject the bean '${name}'`, { kind: 'qualify', name }));

export function nearMissFix(
  { label, location: at, reason, status }: NearMiss,
  point: InjectionPoint,
): ProposedFix | undefined {
  const type = point.type.text;
  const mark: Change[] = [
    { kind: 'decorate', at, decorator: 'Component' },
    { kind: 'export', at },
  ];
  const implement: Change = { kind: 'implement', at, type, wantedAt: point.location };
  if (reason === 'undecorated' && status === 'undecorated') return propose(`Mark ${label} @Component`, ...mark);
  if (reason !== 'same-shape') return undefined;
  if (status === 'bean') return propose(`Add 'implements ${type}' to ${label}`, implement);
  return status === 'undecorated'
    ? propose(`Mark ${label} @Component, and add 'implements ${type}'`, ...mark, implement)
    : undefined;
}
