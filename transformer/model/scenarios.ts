import { canonicalKey } from '../../runtime/values/setting-key.js';
import type { Component } from './component.js';
import { ALWAYS, atomsOf, type Atom, type Condition, type PropertyTest } from './condition.js';
import { groupBy } from './group-by.js';

/** The conditions of an application's beans, by `id`. A bean that is not here always exists. */
export type BeanConditions = ReadonlyMap<string, Condition>;

/** A set of ways to start an application: every combination of profiles and settings in which these facts hold. */
export interface Scenario {
  readonly facts: readonly { readonly atom: Atom; readonly holds: boolean }[];
  /** A setting that selects among several `havingValue`s has none of those values. */
  readonly hasUnlistedValue: boolean;
  /** Set instead of `facts` where the scenarios are too many to list. It is evaluated only at start. */
  readonly candidateCheck?: CandidateCheck;
  /** One sample of the scenarios that are too many to list. The build reports from it; the start does not test it. */
  readonly isExample?: boolean;
}

/** Holds if `owner` is active, no bean of `inactive` is, and, where `candidates` is set, more than one of them is. */
export interface CandidateCheck {
  readonly owner: Component;
  readonly inactive: readonly (readonly Component[])[];
  readonly candidates?: readonly Component[];
}

export const EVERY_SCENARIO: Scenario = { facts: [], hasUnlistedValue: false };

export interface ScenarioResult<T> {
  readonly scenario: Scenario;
  readonly outcome: T;
}

export type ActivationTest = (bean: Component) => boolean;

/** Stands for every value that no condition names. */
const UNLISTED = Symbol('unlisted');

type SettingValue = string | undefined | typeof UNLISTED;

/**
 * Finds the result of a decision in every scenario without enumerating them all. It runs the decision, and forks only
 * at the facts that the decision asks about. So the cost depends only on the conditions that affect the decision.
 */
export class Scenarios {
  readonly #tests: Map<string, PropertyTest[]>;

  readonly #subjects = new Map<string, ReadonlySet<string>>();

  constructor(
    readonly beanConditions: BeanConditions,
    /** The sets of profiles that the build checks. */
    readonly checkedProfiles: readonly (readonly string[])[],
  ) {
    const tests = [...beanConditions.values()].flatMap(atomsOf).filter((atom) => atom.kind === 'property');
    this.#tests = groupBy(tests, ({ key }) => [canonicalKey(key)]);
  }

  isConditional({ id }: Component): boolean {
    return this.beanConditions.has(id);
  }

  dependsOnProfiles({ id }: Component): boolean {
    const mentions = (condition: Condition | undefined): boolean => {
      if (!condition || condition.kind === 'property') return false;
      if (condition.kind === 'bean') return mentions(this.beanConditions.get(condition.id));
      return condition.kind === 'profile' || [condition.of].flat().some(mentions);
    };
    return mentions(this.beanConditions.get(id));
  }

  /**
   * The results of `decide` in the scenarios in which all of `given` are active, up to `limit` results. With
   * `profiles`, only scenarios in which exactly those profiles are active are explored.
   */
  explore<T>(
    given: readonly Component[],
    decide: (has: ActivationTest) => T,
    limit = Infinity,
    profiles?: readonly string[],
  ): ScenarioResult<T>[] {
    const cases: ScenarioResult<T>[] = [];
    const forks: boolean[][] = [[]];
    for (let answers; cases.length < limit && (answers = forks.pop());) {
      const { has, scenario } = this.#replay(answers, forks, profiles);
      if (given.every(has)) cases.push({ outcome: decide(has), scenario: scenario() });
    }
    return cases;
  }

  /** The scenarios in which all of `beans` are active. */
  having(beans: readonly Component[]): Scenario[] {
    return this.explore(beans, () => undefined).map(({ scenario }) => scenario);
  }

  /** Whether both beans are active in some scenario, assuming that each is active in at least one. */
  canCoexist(a: Component, b: Component): boolean {
    const [ofA, ofB] = [this.#subjectsOf(a.id), this.#subjectsOf(b.id)];
    const hasDefault = [ofA, ofB].some((subjects) => subjects.has('profile default'));
    const isIndependent = !hasDefault && ![...ofA].some((subject) => ofB.has(subject));
    return isIndependent || this.explore([a, b], () => undefined, 1).length > 0;
  }

  /** Whether `bean` and one of `others` are conditional on the same setting. */
  shareSettings(bean: Component, others: readonly Component[]): boolean {
    const settings = [...this.#subjectsOf(bean.id)].filter((subject) => subject.startsWith('setting '));
    return others.some(({ id }) => settings.some((setting) => this.#subjectsOf(id).has(setting)));
  }

  /** The profiles and the settings that decide whether a bean exists. */
  #subjectsOf(id: string): ReadonlySet<string> {
    const within = (condition: Condition): string[] => {
      if (condition.kind === 'profile') return [`profile ${condition.name}`];
      if (condition.kind === 'property') return [`setting ${canonicalKey(condition.key)}`];
      return condition.kind === 'bean' ? [...this.#subjectsOf(condition.id)] : [condition.of].flat().flatMap(within);
    };
    if (!this.#subjects.has(id)) this.#subjects.set(id, new Set(within(this.beanConditions.get(id) ?? ALWAYS)));
    return this.#subjects.get(id) as ReadonlySet<string>;
  }

  /**
   * Replays `answers`. After those, it answers yes to each undecided fact, and queues the opposite answer in `forks`.
   */
  #replay(
    answers: readonly boolean[],
    forks: boolean[][],
    active?: readonly string[],
  ): { has: ActivationTest; scenario: () => Scenario } {
    const facts: Scenario['facts'][number][] = [];
    const profiles = new Map<string, boolean>();
    const settings = new Map<string, readonly SettingValue[]>();
    const beans = new Map<string, boolean>();

    const ask = (atom: Atom): boolean => {
      if (facts.length >= answers.length) forks.push([...facts.map(({ holds }) => holds), false]);
      const holds = answers[facts.length] ?? true;
      facts.push({ atom, holds });
      return holds;
    };
    const isActive = (atom: Atom & { kind: 'profile' }): boolean => {
      const { name } = atom;
      if (profiles.has(name)) return profiles.get(name) as boolean;
      // The profile 'default' is active exactly when no other is.
      const isRuledOut = name === 'default' ? [...profiles.values()].includes(true) : profiles.get('default') === true;
      const holds = active ? (active.length > 0 ? active : ['default']).includes(name) : !isRuledOut && ask(atom);
      if (active) facts.push({ atom, holds });
      profiles.set(name, holds);
      return holds;
    };
    const passes = (test: PropertyTest): boolean => {
      const key = canonicalKey(test.key);
      const possible = settings.get(key) ?? this.#valuesOf(key);
      const passing = possible.filter((value) => accepts(test, value));
      const holds = passing.length === possible.length || (passing.length > 0 && ask(test));
      settings.set(key, holds ? passing : possible.filter((value) => !passing.includes(value)));
      return holds;
    };
    const isPresent = (id: string): boolean => {
      const condition = this.beanConditions.get(id);
      if (condition && !beans.has(id)) beans.set(id, evaluate(condition));
      return beans.get(id) ?? true;
    };
    const evaluate = (condition: Condition): boolean => {
      if (condition.kind === 'profile') return isActive(condition);
      if (condition.kind === 'property') return passes(condition);
      if (condition.kind === 'bean') return isPresent(condition.id);
      if (condition.kind === 'not') return !evaluate(condition.of);
      return condition.kind === 'all' ? condition.of.every(evaluate) : condition.of.some(evaluate);
    };
    const isUnlisted = ([key, values]: [string, readonly SettingValue[]]): boolean => {
      const listed = this.#listed(key);
      return listed.length > 1 && values.every((value) => value !== undefined && !listed.includes(value as string));
    };
    return {
      has: ({ id }) => isPresent(id),
      scenario: () => ({ facts, hasUnlistedValue: [...settings].some(isUnlisted) }),
    };
  }

  #listed(key: string): string[] {
    return [...new Set(this.#tests.get(key)?.flatMap(({ havingValue }) => havingValue?.toLowerCase() ?? []))];
  }

  #valuesOf(key: string): SettingValue[] {
    return [...new Set<SettingValue>([undefined, 'false', ...this.#listed(key), UNLISTED])];
  }
}

function accepts({ havingValue, matchIfMissing }: PropertyTest, value: SettingValue): boolean {
  if (value === undefined) return matchIfMissing;
  return havingValue === undefined ? value !== 'false' : value === havingValue.toLowerCase();
}
