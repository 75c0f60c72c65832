import type { Component, Constructor, ExplicitArgument, InjectionPoint } from '../model/component.js';
import {
  isArgument,
  type Argument,
  type ConstructorAttempt,
  type InjectionFailure,
  type SatisfiedConstructor,
  type Wiring,
} from '../model/plan.js';
import { ANY_TYPE } from '../model/types.js';
import { brokenConstraint, convert } from './conversion.js';
import { distanceOf, type BeanIndex } from './bean-index.js';

/**
 * Spring's type-difference weights for Java's collections: an `ArrayList` as a `List`, a `LinkedHashMap` as a `Map`.
 */
const COLLECTION_WEIGHT = { array: 3, rest: 3, map: 5 };

/** Subtracted from the weight of a constructor that needs no value converted. */
const UNCONVERTED_BONUS = 1024;

/** Resolves an injection point. With `allowEmpty`, a collection may have no beans. */
export type Autowire = (point: InjectionPoint, allowEmpty: boolean) => Argument | InjectionFailure;

/** Picks a bean's constructor and its arguments as Spring does. */
export function determineConstructor(bean: Component, beanIndex: BeanIndex, autowire: Autowire): Wiring {
  const marked = bean.constructors.filter(({ autowired }) => autowired);
  if (marked.length > 1 && marked.some(({ autowired }) => autowired === 'required'))
    return { kind: 'conflicting-marks', marked };
  const candidates = candidatesOf(bean);
  if (candidates.length === 0) return { kind: 'no-default' };

  for (const argument of bean.args) {
    const named = argument.ref === undefined ? undefined : beanIndex.named(argument.ref);
    if (named?.length === 0) return { kind: 'bad-ref', argument };
  }

  const autowiring = marked.length > 0 || bean.autowire || bean.constructors.length === 1;
  const attempts = candidates
    .toSorted((a, b) => Number(b.isPublic) - Number(a.isPublic) || b.parameters.length - a.parameters.length)
    .map((candidate) => attempt(candidate, bean, autowire, { autowiring, isSole: candidates.length === 1 }));

  const satisfied = attempts.filter((outcome): outcome is SatisfiedConstructor => 'arguments' in outcome);
  const [first] = satisfied;
  if (!first) return { kind: 'unsatisfied', attempts };
  const greediest = satisfied.filter(
    ({ candidate }) =>
      candidate.isPublic === first.candidate.isPublic &&
      candidate.parameters.length === first.candidate.parameters.length,
  );
  const lowest = Math.min(...greediest.map(({ weight }) => weight));
  const closest = greediest.filter(({ weight }) => weight === lowest);
  return closest.length > 1
    ? { kind: 'tied', tied: closest }
    : { kind: 'wired', chosen: closest[0] as SatisfiedConstructor, attempts };
}

export function candidatesOf({ constructors, args, autowire: all }: Component): readonly Constructor[] {
  const marked = constructors.filter(({ autowired }) => autowired);
  if (marked[0]?.autowired === 'required') return marked;
  if (marked.length === 0 && (constructors.length === 1 || args.length > 0 || all)) return constructors;
  const fallback = constructors.find(({ parameters, autowired }) => parameters.length === 0 && !autowired);
  return fallback ? [...marked, fallback] : marked;
}

function attempt(
  candidate: Constructor,
  bean: Component,
  autowire: Autowire,
  mode: { autowiring: boolean; isSole: boolean },
): ConstructorAttempt {
  const { args } = bean;
  const needed = Math.max(args.length, ...args.map(({ index = -1 }) => index + 1));
  if (candidate.parameters.length < needed) return { candidate, failures: [{ kind: 'too-short', needed }] };

  const resolved: Argument[] = [];
  let weight = 0;
  let converts = false;
  for (const [position, point] of candidate.parameters.entries()) {
    const explicit =
      args.find(({ index, name }) => index === position && (name ?? point.name) === point.name) ??
      args.find(({ index, name }) => index === undefined && name === point.name);
    if (!explicit && !mode.autowiring && !point.containerValue)
      return { candidate, failures: [{ kind: 'unfilled', point }] };
    const outcome = explicit ? applyExplicit(explicit, point, autowire) : autowire(point, mode.isSole);
    if (!isArgument(outcome)) {
      const rest = bean.constructors.length === 1 && args.length === 0 ? candidate.parameters.slice(position + 1) : [];
      const more = rest
        .map((later) => autowire(later, true))
        .filter((found): found is InjectionFailure => !isArgument(found));
      return { candidate, failures: [outcome, ...more] };
    }
    resolved.push(outcome);
    weight += weightOf(outcome, point);
    converts ||=
      explicit !== undefined &&
      (outcome.kind === 'value' ? outcome.value !== explicit.value : outcome.kind === 'beans');
  }
  return { candidate, arguments: resolved, weight: converts ? weight : weight - UNCONVERTED_BONUS };
}

function applyExplicit(
  argument: ExplicitArgument,
  point: InjectionPoint,
  autowire: Autowire,
): Argument | InjectionFailure {
  const { ref, location } = argument;
  if (ref === undefined) {
    const value = point.shape && convert(argument.value, point.shape);
    if (value !== undefined) return { kind: 'value', value };
    return {
      kind: 'bad-argument',
      point,
      argument,
      constraint: point.shape && brokenConstraint(argument.value, point.shape),
    };
  }
  const type = point.shape?.kind === 'unknown' ? ANY_TYPE : point.type;
  const found = autowire(
    { ...point, location, type, qualifier: ref, absent: undefined, collection: undefined, containerValue: undefined },
    false,
  );
  if (found.kind === 'missing') return { kind: 'bad-argument', point, argument };
  return found.kind === 'bean' && point.collection ? { kind: 'beans', beans: found.beans } : found;
}

function weightOf(argument: Argument, point: InjectionPoint): number {
  if (point.absent) return 0;
  if (point.collection) return COLLECTION_WEIGHT[point.collection];
  return argument.kind === 'bean' ? distanceOf(argument.beans[0] as Component, point.type) : 0;
}
