import { respondingMethodsOf } from '../../model/component.js';
import type { Names } from '../code/names.js';
import type { EmitScope } from '../code/scope.js';

/** The parameters and the locals of decoders, encoders and writers, which no handler sees. */
const VALUE_NAMES = ['value', 'key', 'result', 'item', 'fits'];

/** The names that generated routes, decoders and encoders use for themselves. */
export const ROUTES_NAMES = ['routes', 'container', 'beans', 'requests', 'exchange', 'error', 'input', ...VALUE_NAMES];

const shadowable = new WeakMap<EmitScope, ReadonlySet<string>>();

/**
 * Allocates the locals of one handler. A parameter keeps its name unless that would shadow something a handler may
 * need.
 */
export function localsOfHandler(scope: EmitScope): Names {
  if (!shadowable.has(scope)) shadowable.set(scope, new Set([...VALUE_NAMES, ...beansUnusedByHandlers(scope)]));
  return scope.module.names.within(shadowable.get(scope) as ReadonlySet<string>);
}

function beansUnusedByHandlers({ plan, variables }: EmitScope): string[] {
  const adapters = new Set([...plan.adapters.values()].flat());
  return plan.components
    .filter((bean) => !adapters.has(bean) && respondingMethodsOf(bean).length === 0)
    .map((bean) => variables.instance(bean));
}
