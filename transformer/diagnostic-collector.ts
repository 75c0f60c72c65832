import type { Diagnostic, Report } from './diagnostics/diagnostic.js';
import { withPlace } from './diagnostics/diagnostic.js';
import { atomsOf, type Atom } from './model/condition.js';
import type { BuildOptions } from './model/options.js';
import type { DeferredError } from './model/plan.js';
import type { Project } from './model/project.js';
import { EVERY_SCENARIO, type Scenario } from './model/scenarios.js';

/** The sets of profiles that the build checks. */
export interface CheckedProfiles {
  /** An error under one of these fails the build. */
  readonly sets: readonly (readonly string[])[];
  /** An error with no profile active is reported at least as a warning. */
  readonly warnsWithNone: boolean;
}

export function checkedProfilesOf({ components }: Project, { profiles }: BuildOptions): CheckedProfiles {
  const named = components
    .flatMap(({ condition }) => atomsOf(condition))
    .flatMap((atom) => (atom.kind === 'profile' ? atom.name : []));
  const each = [...new Set(named)].sort().map((name) => (name === 'default' ? [] : [name]));
  return { sets: profiles ?? each, warnsWithNone: !profiles };
}

/**
 * Collects diagnostics with the scenarios in which they apply, and decides which fail the build and which only a start.
 */
export class DiagnosticCollector {
  /**
   * Deduplicated: a problem in a base class is found once for each subclass, and most problems once for each
   * application.
   */
  readonly #found = new Map<string, { readonly diagnostic: Diagnostic; readonly scenarios: Scenario[] }>();

  readonly report: Report = (diagnostic, scenarios = [EVERY_SCENARIO]) => {
    const key = keyOf(diagnostic, diagnostic.message);
    if (!this.#found.has(key)) this.#found.set(key, { diagnostic, scenarios: [] });
    this.#found.get(key)?.scenarios.push(...scenarios);
  };

  /** The diagnostics to report, each with a line that says when it applies. */
  diagnostics({ sets, warnsWithNone }: CheckedProfiles): Diagnostic[] {
    const shown = new Set<string>();
    return [...this.#found.values()].flatMap(({ diagnostic, scenarios }) => {
      const checked = scenarios.filter(({ hasUnlistedValue, candidateCheck }) => !hasUnlistedValue && !candidateCheck);
      const always = checked.filter(({ facts }) => facts.every(({ atom }) => atom.kind !== 'profile'));
      const [scenario] = always.sort((a, b) => a.facts.length - b.facts.length);
      if (scenario) {
        // Any two of many conditional beans may be ambiguous at one injection point. That is one cause, and one example
        // shows it.
        const cause = keyOf(diagnostic, diagnostic.message.split('\n')[0]);
        if (scenario.facts.length > 0 && shown.has(cause)) return [];
        shown.add(cause);
        return withCircumstances(diagnostic, [describeSettings(scenario)]);
      }
      const under = (set: readonly string[]): string[] =>
        checked
          .filter((one) => allows(one, set))
          .slice(0, 1)
          .map((one) => [describeSet(set), describeSettings(one)].filter(Boolean).join(', '));
      const failing = sets.flatMap(under);
      if (failing.length > 0) return withCircumstances(diagnostic, failing);
      const withNone = warnsWithNone ? under([]) : [];
      return withNone.length > 0 ? withCircumstances({ ...diagnostic, severity: 'warning' }, withNone) : [];
    });
  }

  /** The errors that the generated code tests for at start, if the build has passed. */
  get deferredErrors(): DeferredError[] {
    return [...this.#found.values()]
      .map(({ diagnostic, scenarios }) => ({ diagnostic, scenarios: scenarios.filter(({ isExample }) => !isExample) }))
      .filter(({ diagnostic, scenarios }) => diagnostic.severity === 'error' && scenarios.length > 0)
      .map(({ diagnostic, scenarios }) => ({ scenarios, message: withPlace(diagnostic) }));
  }
}

const keyOf = ({ location }: Diagnostic, text = ''): string => `${location?.file}:${location?.start}:${text}`;

function allows({ facts }: Scenario, set: readonly string[]): boolean {
  const active = set.length > 0 ? set : ['default'];
  return facts.every(({ atom, holds }) => atom.kind !== 'profile' || active.includes(atom.name) === holds);
}

function withCircumstances(diagnostic: Diagnostic, circumstances: readonly string[]): Diagnostic {
  const [first, ...rest] = diagnostic.message.split('\n');
  const lines = circumstances.filter(Boolean).map((circumstance) => `  ${circumstance}`);
  return { ...diagnostic, message: [first, ...lines, ...rest].join('\n') };
}

const describeSet = (set: readonly string[]): string =>
  set.length === 0
    ? 'with no profile active'
    : `under the profile${set.length > 1 ? 's' : ''} ${set.map((name) => `'${name}'`).join(' and ')}`;

function describeSettings({ facts }: Scenario): string {
  const parts = facts.flatMap(({ atom, holds }) => (atom.kind === 'property' ? describeTest(atom, holds) : []));
  return parts.length === 0 ? '' : `when ${parts.join(' and ')}`;
}

function describeTest({ key, havingValue, matchIfMissing }: Atom & { kind: 'property' }, holds: boolean): string {
  const value = havingValue === undefined ? (holds ? 'on' : 'false') : `${holds ? '' : 'not '}'${havingValue}'`;
  return `${key} is ${holds === matchIfMissing ? 'unset or ' : ''}${value}`;
}
