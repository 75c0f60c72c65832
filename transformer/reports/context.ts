import { didYouMean } from '../../runtime/values/suggestion.js';
import type { Component } from '../model/component.js';
import type { BuildOptions } from '../model/options.js';
import type { Plan } from '../model/plan.js';
import { UnknownBeanError } from './unknown-bean-error.js';

/** The application that a report is about. */
export interface ReportContext {
  readonly plan: Plan;
  /** All applications of the project, since a child may use a bean of this one. */
  readonly applications: readonly Plan[];
  readonly options: BuildOptions;
  /** The active profiles. Unset if any may be active. */
  readonly profiles: ReadonlySet<string> | undefined;
}

/**
 * Finds beans by their name or their class. There may be several, since default names can collide.
 * @throws UnknownBeanError
 */
export function findBeans(name: string, beans: readonly Component[], noun = 'bean'): Component[] {
  const named = beans.filter((bean) => bean.name === name);
  const found = named.length > 0 ? named : beans.filter(({ label }) => label === name);
  if (found.length > 0) return found;
  const known = beans.flatMap((bean) => [bean.name, bean.label]);
  throw new UnknownBeanError(`No ${noun} is named '${name}'.${didYouMean(name, known)}`);
}
