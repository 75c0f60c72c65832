import { canonicalKey } from '../../runtime/values/setting-key.js';
import type { Component } from './component.js';
import { ALWAYS, atomsOf, type Atom, type Condition, type PropertyTest } from './condition.js';
import { groupBy } from './group-by.js';

/** The conditions of an application's beans, by `id`. A bean that is not here always exists. */
export type Presence = ReadonlyMap<string, Condition>;

/** Some of the ways in which an application can be started: all those in which these facts are so. */
export interface World {
  readonly facts: readonly { readonly atom: Atom; readonly holds: boolean }[];
  /** A key that selects among several listed values has none of them. */
  readonly hasUnlistedValue: boolean;
  /** Set, in place of facts, for worlds that are too many to list. Only a start is tested against it. */
  readonly choice?: Choice;
  /** It is one of those, for the build to judge by. */
  readonly isExample?: boolean;
}

/** `owner` is active, no bean of `inactive` is, and if there are `rivals`, several of them are. */
export interface Choice {
  readonly owner: Component;
  readonly inactive: readonly (readonly Component[])[];
  readonly rivals?: readonly Component[];
}

export const EVERY_WORLD: World = { facts: [], hasUnlistedValue: false };

export interface Case<T> {
  readonly world: World;
  readonly outcome: T;
}

export type Has = (bean: Component) => boolean;

/** Stands for every value that no condition names. */
const UNLISTED = Symbol('unlisted');

type Setting = string | undefined | typeof UNLISTED;

/**
 * Finds what a decision comes to in every world, without trying them all: it runs the decision, and forks only at the facts
 * that the decision asks about. So the cost follows the conditions that touch it.
 */
export class Worlds {
  readonly #tests: Map<string, PropertyTest[]>;

  readonly #subjects = new Map<string, ReadonlySet<string>>();

  constructor(
    readonly presence: Presence,
    /** The sets of profiles under which the build reports faults. */
    readonly proved: readonly (readonly string[])[],
  ) {
    const tests = [...presence.values()].flatMap(atomsOf).filter((atom) => atom.kind === 'property');
    this.#tests = groupBy(tests, ({ key }) => [canonicalKey(key)]);
  }

  isConditional({ id }: Component): boolean {
    return this.presence.has(id);
  }

  dependsOnProfiles({ id }: Component): boolean {
    const mentions = (condition: Condition | undefined): boolean => {
      if (!condition || condition.kind === 'property') return false;
      if (condition.kind === 'bean') return mentions(this.presence.get(condition.id));
      return condition.kind === 'profile' || [condition.of].flat().some(mentions);
    };
    return mentions(this.presence.get(id));
  }

  /** The outcomes of `decide` in the worlds that have all of `given`. It stops after `limit` of them. With `profiles`, it keeps to the worlds in which just those are active. */
  explore<T>(
    given: readonly Component[],
    decide: (has: Has) => T,
    limit = Infinity,
    profiles?: readonly string[],
  ): Case<T>[] {
    const cases: Case<T>[] = [];
    const forks: boolean[][] = [[]];
    for (let answers; cases.length < limit && (answers = forks.pop());) {
      const { has, world } = this.#play(answers, forks, profiles);
      if (given.every(has)) cases.push({ outcome: decide(has), world: world() });
    }
    return cases;
  }

  /** The worlds that have all of `beans`. */
  having(beans: readonly Component[]): World[] {
    return this.explore(beans, () => undefined).map(({ world }) => world);
  }

  /** Whether some world has both, given that each has a world of its own. */
  canCoexist(a: Component, b: Component): boolean {
    const [ofA, ofB] = [this.#subjectsOf(a.id), this.#subjectsOf(b.id)];
    const hasDefault = [ofA, ofB].some((subjects) => subjects.has('profile default'));
    const isIndependent = !hasDefault && ![...ofA].some((subject) => ofB.has(subject));
    return isIndependent || this.explore([a, b], () => undefined, 1).length > 0;
  }

  /** Whether the condition of `bean` tests a setting that that of one of `others` does. */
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
    if (!this.#subjects.has(id)) this.#subjects.set(id, new Set(within(this.presence.get(id) ?? ALWAYS)));
    return this.#subjects.get(id) as ReadonlySet<string>;
  }

  /** Follows `answers`, and after them answers yes to each open question and notes the other way in `forks`. */
  #play(answers: readonly boolean[], forks: boolean[][], active?: readonly string[]): { has: Has; world: () => World } {
    const facts: World['facts'][number][] = [];
    const profiles = new Map<string, boolean>();
    const settings = new Map<string, readonly Setting[]>();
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
      // The profile 'default' is active just when no other is.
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
      const condition = this.presence.get(id);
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
    const isUnlisted = ([key, values]: [string, readonly Setting[]]): boolean => {
      const listed = this.#listed(key);
      return listed.length > 1 && values.every((value) => value !== undefined && !listed.includes(value as string));
    };
    return {
      has: ({ id }) => isPresent(id),
      world: () => ({ facts, hasUnlistedValue: [...settings].some(isUnlisted) }),
    };
  }

  #listed(key: string): string[] {
    return [...new Set(this.#tests.get(key)?.flatMap(({ havingValue }) => havingValue?.toLowerCase() ?? []))];
  }

  #valuesOf(key: string): Setting[] {
    return [...new Set<Setting>([undefined, 'false', ...this.#listed(key), UNLISTED])];
  }
}

function accepts({ havingValue, matchIfMissing }: PropertyTest, value: Setting): boolean {
  if (value === undefined) return matchIfMissing;
  return havingValue === undefined ? value !== 'false' : value === havingValue.toLowerCase();
}
