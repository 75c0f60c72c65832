import { describeFailure } from '../diagnostics/of-container.js';
import { literal } from '../emit/code/syntax.js';
import type { Component, Constructor, ContainerValue } from '../model/component.js';
import { plannedBeansOf, type InjectionFailure, type ResolvedPoint, type PlannedBean } from '../model/plan.js';
import { candidatesOf } from '../resolve/constructor.js';
import { beanDescriber, type BeanSummary } from './beans.js';
import { beansFor } from './dependencies.js';
import { conditionOf, describeScenarios, isPossible, mayExist } from './conditions.js';
import { findBeans, type ReportContext } from './context.js';

/** How one bean is instantiated and injected. */
export interface BeanDetails extends BeanSummary {
  /** False if the profiles that the user has named rule it out. */
  readonly active: boolean;
  /** In the order of the source. */
  readonly constructors: readonly ConstructorCandidate[];
  /** Its fields, setters, `@Lookup` methods and `@DependsOn`. */
  readonly injections: readonly ArgumentSource[];
  readonly processors: readonly string[];
}

export type ConstructorCandidate = Judgement & { readonly signature: string; readonly location: string };

interface Judgement {
  readonly verdict:
    'chosen' | 'inactive' | 'failed' | 'less-visible' | 'shorter' | 'greater-weight' | 'tied' | 'not-a-candidate';
  readonly reason?: string;
  /** The profiles and settings under which the verdict applies, if the choice of constructor depends on conditions. */
  readonly when?: string;
  readonly arguments?: readonly ArgumentSource[];
}

/** Where one argument comes from. */
export type ArgumentSource = { readonly point: string } & (
  | {
      /** `bean` is the first of `beans` that is active, and `beans` is all that are. */
      readonly kind: 'bean' | 'beans';
      readonly beans: readonly { readonly name: string; readonly location: string; readonly when?: string }[];
      readonly provider: boolean;
    }
  | { readonly kind: 'value'; readonly value: string }
  | { readonly kind: 'setting'; readonly key: string }
  | { readonly kind: Exclude<ContainerValue['kind'], 'setting'> | 'nothing' }
);

/** @throws UnknownBeanError if no bean has that name or class. */
export function explainBeans(context: ReportContext, name: string): BeanDetails[] {
  const planned = plannedBeansOf(context.plan);
  const describe = beanDescriber(context);
  return findBeans(name, context.plan.components).map((component) => {
    const bean = planned.get(component) as PlannedBean;
    const active = mayExist(context, component);
    // A bean that the profiles rule out is shown as it would be under other profiles.
    const shown = active ? context : { ...context, profiles: undefined };
    const injected = [...bean.injections.flatMap(({ resolvedPoints }) => resolvedPoints), ...bean.dependsOn];
    return {
      ...describe(component),
      active,
      constructors: component.constructors.map((candidate) => ({
        signature: signatureOf(candidate, component),
        location: candidate.location.label,
        ...judge(shown, bean, candidate),
      })),
      injections: injected.map((resolved) => sourceOf(shown, component, resolved)),
      processors: bean.processors.map((processor) => processor.name),
    };
  });
}

function signatureOf({ method, parameters }: Constructor, { factory }: Component): string {
  const head = method === undefined ? 'constructor' : factory?.isStatic === false ? method : `static ${method}`;
  return `${head}(${parameters.map(({ text }) => text).join(', ')})`;
}

function judge(context: ReportContext, bean: PlannedBean, candidate: Constructor): Judgement {
  const { component, instantiations, wiring } = bean;
  const underAnyProfiles = { ...context, profiles: undefined };
  const instantiation = instantiations.find((one) => one.candidate === candidate);
  if (instantiation) {
    const scenarios = instantiation.scenarios.filter((scenario) => isPossible(context, scenario));
    if (scenarios.length === 0) {
      return {
        verdict: 'inactive',
        reason: `it is chosen only with ${describeScenarios(underAnyProfiles, instantiation.scenarios)}`,
      };
    }
    const when = instantiations.length > 1 && describeScenarios(context, scenarios);
    const sources = instantiation.resolvedPoints.map((resolved) => sourceOf(context, component, resolved));
    return { verdict: 'chosen', ...(when && { when }), arguments: sources };
  }
  if (wiring.kind === 'conflicting-marks' && candidate.autowired) {
    return { verdict: 'failed', reason: 'several are marked @autowired, and one of them is required' };
  }
  if (!candidatesOf(component).includes(candidate)) {
    const isAnyMarked = component.constructors.some(({ autowired }) => autowired);
    return { verdict: 'not-a-candidate', reason: `${isAnyMarked ? 'another' : 'none'} is marked @autowired` };
  }
  // The plan keeps the attempts of one scenario only: the first that wires the bean.
  const compared = instantiations.length > 1 ? instantiations[0]?.scenarios.slice(0, 1) : undefined;
  return { ...lossOf(bean, candidate), ...(compared && { when: describeScenarios(underAnyProfiles, compared) }) };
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

export function sourceOf(context: ReportContext, owner: Component, resolved: ResolvedPoint): ArgumentSource {
  const { argument, point: declared } = resolved;
  const point = declared.text;
  if (argument.kind === 'value') {
    // An optional injection point without a matching bean is planned as a `null` or `undefined` value.
    const isAbsent = declared.absent !== undefined && argument.value == null;
    return isAbsent ? { point, kind: 'nothing' } : { point, kind: 'value', value: literal(argument.value) };
  }
  if (argument.kind === 'container-value' && declared.containerValue) {
    const { containerValue } = declared;
    return containerValue.kind === 'setting'
      ? { point, kind: 'setting', key: containerValue.key }
      : { point, kind: containerValue.kind };
  }
  const beans = beansFor(context, owner, resolved).map((bean) => ({
    name: bean.name,
    location: bean.location.label,
    when: conditionOf(context, bean),
  }));
  if (beans.length === 0) return { point, kind: 'nothing' };
  return { point, kind: argument.kind === 'bean' ? 'bean' : 'beans', beans, provider: declared.provider !== undefined };
}
