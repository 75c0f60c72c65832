import { didYouMean } from '../../../../../transformer/diagnostics/suggestion.js';
import type { Component } from '../../../../../transformer/model/component.js';
import type { BuildOptions } from '../../../../../transformer/model/options.js';
import type { Plan } from '../../../../../transformer/model/plan.js';
import { UsageError } from '../../../build/usage-error.js';

/** The application that a report is about. */
export interface Subject {
  readonly plan: Plan;
  /** All of the project's, since a child may use a bean of this one. */
  readonly applications: readonly Plan[];
  readonly options: BuildOptions;
  /** Unset if any may be active. */
  readonly profiles: ReadonlySet<string> | undefined;
}

/**
 * Finds beans by their name or their class. There may be several, since default names can collide.
 * @throws UsageError
 */
export function findBeans(name: string, beans: readonly Component[], noun = 'bean'): Component[] {
  const named = beans.filter((bean) => bean.name === name);
  const found = named.length > 0 ? named : beans.filter(({ label }) => label === name);
  if (found.length > 0) return found;
  const known = beans.flatMap((bean) => [bean.name, bean.label]);
  throw new UsageError(`No ${noun} is named '${name}'.${didYouMean(name, known)}`);
}
