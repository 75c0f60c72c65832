import { describeFailure } from '../../../../../transformer/diagnostics/of-container.js';
import { literal } from '../../../../../transformer/emit/code/syntax.js';
import type { Component, Constructor } from '../../../../../transformer/model/component.js';
import {
  plannedBeansOf,
  type InjectionFailure,
  type ResolvedPoint,
  type PlannedBean,
} from '../../../../../transformer/model/plan.js';
import { candidatesOf } from '../../../../../transformer/resolve/constructor.js';
import { beanDescriber, type BeanEntry } from './beans.js';
import { beansFor } from './needs.js';
import { conditionOf, describeWorlds, isPossible, mayExist } from './presence.js';
import { findBeans, type Subject } from './subject.js';

/** How one bean is made. */
export interface Making extends BeanEntry {
  /** False if the profiles that the user has named rule it out. */
  readonly active: boolean;
  /** In the order of the source. */
  readonly constructors: readonly Candidate[];
  /** Its fields, setters, `@Lookup` methods and `@DependsOn`. */
  readonly injections: readonly Source[];
  readonly processors: readonly string[];
}

export type Candidate = Judgement & { readonly signature: string; readonly location: string };

interface Judgement {
  readonly verdict:
    'chosen' | 'inactive' | 'failed' | 'less-visible' | 'shorter' | 'greater-weight' | 'tied' | 'not-a-candidate';
  readonly reason?: string;
  /** The profiles and settings under which the verdict is so, if conditions decide among the constructors. */
  readonly when?: string;
  readonly arguments?: readonly Source[];
}

/** Where one argument comes from. */
export type Source = { readonly point: string } & (
  | {
      /** `bean` is the first of `beans` that is active, and `beans` is all that are. */
      readonly kind: 'bean' | 'beans';
      readonly beans: readonly { readonly name: string; readonly location: string; readonly when?: string }[];
      readonly provider: boolean;
    }
  | { readonly kind: 'value'; readonly value: string }
  | { readonly kind: 'setting'; readonly key: string }
  | { readonly kind: 'application' | 'name' | 'exchange' | 'logger' | 'nothing' }
);

/** @throws UsageError if no bean has that name or class. */
export function explainBeans(subject: Subject, name: string): Making[] {
  const planned = plannedBeansOf(subject.plan);
  const describe = beanDescriber(subject);
  return findBeans(name, subject.plan.components).map((component) => {
    const bean = planned.get(component) as PlannedBean;
    const active = mayExist(subject, component);
    // A bean that the profiles rule out is shown as it is made under others.
    const setting = active ? subject : { ...subject, profiles: undefined };
    const injected = [...bean.injections.flatMap(({ resolvedPoints }) => resolvedPoints), ...bean.dependsOn];
    return {
      ...describe(component),
      active,
      constructors: component.constructors.map((candidate) => ({
        signature: signatureOf(candidate, component),
        location: candidate.location.label,
        ...judge(setting, bean, candidate),
      })),
      injections: injected.map((filled) => sourceOf(setting, component, filled)),
      processors: bean.processors.map((processor) => processor.name),
    };
  });
}

function signatureOf({ method, parameters }: Constructor, { factory }: Component): string {
  const head = method === undefined ? 'constructor' : factory?.isStatic === false ? method : `static ${method}`;
  return `${head}(${parameters.map(({ text }) => text).join(', ')})`;
}

function judge(subject: Subject, bean: PlannedBean, candidate: Constructor): Judgement {
  const { component, instantiations, wiring } = bean;
  const everywhere = { ...subject, profiles: undefined };
  const recipe = instantiations.find((one) => one.candidate === candidate);
  if (recipe) {
    const scenarios = recipe.scenarios.filter((scenario) => isPossible(subject, scenario));
    if (scenarios.length === 0) {
      return { verdict: 'inactive', reason: `it is chosen only with ${describeWorlds(everywhere, recipe.scenarios)}` };
    }
    const when = instantiations.length > 1 && describeWorlds(subject, scenarios);
    const sources = recipe.resolvedPoints.map((filled) => sourceOf(subject, component, filled));
    return { verdict: 'chosen', ...(when && { when }), arguments: sources };
  }
  if (wiring.kind === 'conflicting-marks' && candidate.autowired) {
    return { verdict: 'failed', reason: 'several are marked @autowired, and one of them is required' };
  }
  if (!candidatesOf(component).includes(candidate)) {
    const isAnyMarked = component.constructors.some(({ autowired }) => autowired);
    return { verdict: 'not-a-candidate', reason: `${isAnyMarked ? 'another' : 'none'} is marked @autowired` };
  }
  // The plan keeps the attempts of one world only: the first that wires the bean.
  const compared = instantiations.length > 1 ? instantiations[0]?.scenarios.slice(0, 1) : undefined;
  return { ...lossOf(bean, candidate), ...(compared && { when: describeWorlds(everywhere, compared) }) };
}

function lossOf({ wiring }: PlannedBean, candidate: Constructor): Judgement {
  const failed = (reason: string): Judgement => ({ verdict: 'failed', reason });
  if (wiring.kind === 'bad-ref') return failed(`args refer to '${wiring.argument.ref}', and no bean has that name`);
  if (wiring.kind === 'tied') {
    const isTied = wiring.tied.some((attempt) => attempt.candidate === candidate);
    return isTied ? { verdict: 'tied', reason: 'another fits just as well' } : failed('others fit better, and tie');
  }
  const attempt = 'attempts' in wiring ? wiring.attempts.find((one) => one.candidate === candidate) : undefined;
  if (attempt && 'failures' in attempt) return failed(attempt.failures.map(withBeans).join('; '));
  if (!attempt || wiring.kind !== 'wired') return failed('the choice depends on too many conditions to be checked');

  const { chosen } = wiring;
  if (candidate.isPublic !== chosen.candidate.isPublic) return { verdict: 'less-visible', reason: 'it is not public' };
  const [length, longest] = [candidate.parameters.length, chosen.candidate.parameters.length];
  if (length < longest) return { verdict: 'shorter', reason: `it takes ${length}, and the chosen one ${longest}` };
  return { verdict: 'greater-weight', reason: `its types are further off, by ${attempt.weight - chosen.weight}` };
}

const withBeans = (failure: InjectionFailure): string =>
  describeFailure(failure) + ('beans' in failure ? ` (${failure.beans.map(({ name }) => name).join(', ')})` : '');

function sourceOf(subject: Subject, owner: Component, filled: ResolvedPoint): Source {
  const { argument, point: declared } = filled;
  const point = declared.text;
  if (argument.kind === 'value') {
    // An optional point that no bean fits is planned as the value that stands for its absence.
    const isAbsent = declared.absent !== undefined && argument.value == null;
    return isAbsent ? { point, kind: 'nothing' } : { point, kind: 'value', value: literal(argument.value) };
  }
  if (argument.kind === 'container-value' && declared.containerValue) {
    const { containerValue } = declared;
    return containerValue.kind === 'setting'
      ? { point, kind: 'setting', key: containerValue.key }
      : { point, kind: containerValue.kind };
  }
  const beans = beansFor(subject, owner, filled).map((bean) => ({
    name: bean.name,
    location: bean.location.label,
    when: conditionOf(subject, bean),
  }));
  if (beans.length === 0) return { point, kind: 'nothing' };
  return { point, kind: argument.kind === 'bean' ? 'bean' : 'beans', beans, provider: declared.provider !== undefined };
}
