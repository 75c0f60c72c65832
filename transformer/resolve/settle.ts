import type { InjectionPoint } from '../model/component.js';
import { isArgument, type Failure } from '../model/plan.js';
import type { Case } from '../model/worlds.js';
import { autowire, byPrecedence, type Settled, type Source } from './autowire.js';
import { settleWideChoice } from './wide-choice.js';

export function settle(point: InjectionPoint, source: Source, allowEmpty: boolean): Settled {
  const { owner, pool, worlds } = source;
  const wide = settleWideChoice(point, source);
  if (wide) return wide;
  const cases = worlds.explore([owner], (has) => autowire(point, source, has, allowEmpty));
  const found = cases.map(({ outcome }) => outcome).filter(isArgument);
  const faults = cases.filter((one): one is Case<Failure> => !isArgument(one.outcome));
  const [first] = found;
  if (!first) return { outcome: faults[0]?.outcome ?? { kind: 'value', value: undefined }, faults: [] };
  const chosen = new Set(found.flatMap((argument) => (argument.kind === 'bean' ? argument.beans : [])));
  const beans = byPrecedence([...chosen], point, pool);
  return { outcome: beans.length > 0 ? { kind: 'bean', beans } : first, faults };
}
