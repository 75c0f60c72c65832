import type { InjectionPoint } from '../model/component.js';
import { isArgument, type InjectionFailure } from '../model/plan.js';
import type { ScenarioResult } from '../model/scenarios.js';
import { autowire, byPrecedence, type PointResolution, type AutowireContext } from './autowire.js';
import { resolveManyCandidates } from './many-candidates.js';

export function resolvePoint(point: InjectionPoint, context: AutowireContext, allowEmpty: boolean): PointResolution {
  const { owner, beanIndex, scenarios } = context;
  const wide = resolveManyCandidates(point, context);
  if (wide) return wide;
  const cases = scenarios.explore([owner], (has) => autowire(point, context, has, allowEmpty));
  const found = cases.map(({ outcome }) => outcome).filter(isArgument);
  const faults = cases.filter((one): one is ScenarioResult<InjectionFailure> => !isArgument(one.outcome));
  const [first] = found;
  if (!first) return { outcome: faults[0]?.outcome ?? { kind: 'value', value: undefined }, faults: [] };
  const chosen = new Set(found.flatMap((argument) => (argument.kind === 'bean' ? argument.beans : [])));
  const beans = byPrecedence([...chosen], point, beanIndex);
  return { outcome: beans.length > 0 ? { kind: 'bean', beans } : first, faults };
}
