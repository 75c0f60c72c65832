import type { Diagnostic, Report } from './diagnostics/diagnostic.js';
import { withPlace } from './diagnostics/diagnostic.js';
import { atomsOf, type Atom } from './model/condition.js';
import type { BuildOptions } from './model/options.js';
import type { Refusal } from './model/plan.js';
import type { Project } from './model/project.js';
import { EVERY_WORLD, type World } from './model/worlds.js';

/** The sets of profiles that the build answers for. */
export interface Proof {
  /** A fault under one of these fails the build. */
  readonly sets: readonly (readonly string[])[];
  /** A fault with no profile active is at least a warning. */
  readonly warnsWithNone: boolean;
}

export function proofOf({ components }: Project, { profiles }: BuildOptions): Proof {
  const named = components
    .flatMap(({ condition }) => atomsOf(condition))
    .flatMap((atom) => (atom.kind === 'profile' ? atom.name : []));
  const each = [...new Set(named)].sort().map((name) => (name === 'default' ? [] : [name]));
  return { sets: profiles ?? each, warnsWithNone: !profiles };
}

/** Collects faults with the worlds that they are in, and decides which fail the build and which only a start. */
export class Verdicts {
  /** A fault in a base class is met once for each subclass, and most faults once for each application. */
  readonly #found = new Map<string, { readonly diagnostic: Diagnostic; readonly worlds: World[] }>();

  readonly report: Report = (diagnostic, worlds = [EVERY_WORLD]) => {
    const key = keyOf(diagnostic, diagnostic.message);
    if (!this.#found.has(key)) this.#found.set(key, { diagnostic, worlds: [] });
    this.#found.get(key)?.worlds.push(...worlds);
  };

  /** What the build says, with a line on when each fault applies. */
  diagnostics({ sets, warnsWithNone }: Proof): Diagnostic[] {
    const shown = new Set<string>();
    return [...this.#found.values()].flatMap(({ diagnostic, worlds }) => {
      const checked = worlds.filter(({ hasUnlistedValue, choice }) => !hasUnlistedValue && !choice);
      const always = checked.filter(({ facts }) => facts.every(({ atom }) => atom.kind !== 'profile'));
      const [world] = always.sort((a, b) => a.facts.length - b.facts.length);
      if (world) {
        // Any two of many conditional beans may clash at one point. That is one cause, and one example shows it.
        const cause = keyOf(diagnostic, diagnostic.message.split('\n')[0]);
        if (world.facts.length > 0 && shown.has(cause)) return [];
        shown.add(cause);
        return during(diagnostic, [describeSettings(world)]);
      }
      const under = (set: readonly string[]): string[] =>
        checked
          .filter((one) => allows(one, set))
          .slice(0, 1)
          .map((one) => [describeSet(set), describeSettings(one)].filter(Boolean).join(', '));
      const failing = sets.flatMap(under);
      if (failing.length > 0) return during(diagnostic, failing);
      const withNone = warnsWithNone ? under([]) : [];
      return withNone.length > 0 ? during({ ...diagnostic, severity: 'warning' }, withNone) : [];
    });
  }

  /** The errors, for a build that has passed to refuse a start with. */
  get refusals(): Refusal[] {
    return [...this.#found.values()]
      .map(({ diagnostic, worlds }) => ({ diagnostic, worlds: worlds.filter(({ isExample }) => !isExample) }))
      .filter(({ diagnostic, worlds }) => diagnostic.severity === 'error' && worlds.length > 0)
      .map(({ diagnostic, worlds }) => ({ worlds, message: withPlace(diagnostic) }));
  }
}

const keyOf = ({ location }: Diagnostic, text = ''): string => `${location?.file}:${location?.start}:${text}`;

function allows({ facts }: World, set: readonly string[]): boolean {
  const active = set.length > 0 ? set : ['default'];
  return facts.every(({ atom, holds }) => atom.kind !== 'profile' || active.includes(atom.name) === holds);
}

function during(diagnostic: Diagnostic, occasions: readonly string[]): Diagnostic {
  const [first, ...rest] = diagnostic.message.split('\n');
  const lines = occasions.filter(Boolean).map((occasion) => `  ${occasion}`);
  return { ...diagnostic, message: [first, ...lines, ...rest].join('\n') };
}

const describeSet = (set: readonly string[]): string =>
  set.length === 0
    ? 'with no profile active'
    : `under the profile${set.length > 1 ? 's' : ''} ${set.map((name) => `'${name}'`).join(' and ')}`;

function describeSettings({ facts }: World): string {
  const parts = facts.flatMap(({ atom, holds }) => (atom.kind === 'property' ? describeTest(atom, holds) : []));
  return parts.length === 0 ? '' : `when ${parts.join(' and ')}`;
}

function describeTest({ key, havingValue, matchIfMissing }: Atom & { kind: 'property' }, holds: boolean): string {
  const value = havingValue === undefined ? (holds ? 'on' : 'false') : `${holds ? '' : 'not '}'${havingValue}'`;
  return `${key} is ${holds === matchIfMissing ? 'unset or ' : ''}${value}`;
}
