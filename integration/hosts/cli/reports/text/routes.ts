import { BUILT_IN_CONDITIONS } from '../../../../../runtime/mapping/fields.js';
import { count } from '../../terminal.js';
import {
  describeMapping,
  type InterceptorSummary,
  type RouteSummary,
  type UnguardedRoute,
} from '../../../../../transformer/index.js';
import { columns, styled, withCondition, type Row } from './layout.js';

export function routesText(routes: readonly RouteSummary[]): string {
  if (routes.length === 0) return 'There are no routes.';
  return [...columns(routes.map(rowOf)), '', `${count(routes.length, 'route')}, best first.`].join('\n');
}

const HEADINGS: Record<UnguardedRoute['guarded'], string> = {
  never: 'Never guarded:',
  'some-paths': 'Guarded only for some paths:',
  conditionally: 'Guarded only under some profiles or settings:',
};

export function unguardedText(routes: readonly UnguardedRoute[]): string {
  const sections = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const rows = routes.filter(({ guarded }) => guarded === kind).map(rowOf);
    return rows.length > 0 ? [styled('bold', heading), ...columns(rows, '  ')].join('\n') : [];
  });
  return sections.join('\n\n') || 'No route is unguarded.';
}

function rowOf(route: RouteSummary): Row {
  const listed = (key: string, values: readonly string[]): string | false =>
    values.length > 0 && `${key}: ${values.join(', ')}`;
  return {
    cells: [describeMapping(route), route.handler, route.location],
    notes: [
      ...BUILT_IN_CONDITIONS.map((key) => listed(key, route[key])),
      listed('custom conditions', route.customConditions),
      route.when && `only with ${route.when}`,
      listed('access', route.access),
      listed('annotations', route.annotations),
      listed('interceptors', route.interceptors.map(interceptorText)),
      listed('aspects', route.aspects.map(withCondition)),
      route.cors && `CORS: ${corsText(route.cors)}`,
    ],
  };
}

const interceptorText = (interceptor: InterceptorSummary): string =>
  withCondition(interceptor) + (interceptor.paths === 'some' ? ' (some paths)' : '');

const corsText = ({ origins = ['*'], ...rest }: NonNullable<RouteSummary['cors']>): string =>
  Object.entries({ origins, ...rest })
    .flatMap(([key, value]) => (value === undefined ? [] : `${key} ${[value].flat().join(', ')}`))
    .join('; ');
