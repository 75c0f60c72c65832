import type { Override } from '../api/application.js';
import { StartError } from '../api/start-error.js';
import type { Container } from './container.js';
import {
  definitionsFor,
  describeCandidates,
  describeWanted,
  isActive,
  keyOf,
  soleDefinition,
  type BeanDefinition,
} from './definitions.js';
import { stubMissingMembers, type RequiredMembers } from './partial-override.js';

/** The replacements of the `overrides` option, by the keys of the beans that they replace. */
export function overridesOf(
  container: Container,
  requiredMembers: () => Readonly<Record<string, RequiredMembers>>,
): Record<string, unknown> {
  const replacements = Object.create(null) as Record<string, unknown>;
  const overrides = container.options.overrides ?? [];
  for (const { bean, use } of overrides) {
    const definition = targetOf(bean, container.definitions);
    if (use == null) rejectOverride(`The override of the bean ${describeWanted(bean)} has nothing to 'use'.`);
    if (container.overridden.has(definition))
      rejectOverride(`The bean '${definition.name}' is overridden twice. Keep one.`);
    container.overridden.add(definition);
    replacements[keyOf(definition)] = use;
    // A member that one bean requires may be optional for another that shares the replacement.
    if (overrides.filter((other) => other.use === use).length === 1)
      stubMissingMembers(container, definition.name, use, requiredMembers()[keyOf(definition)] ?? {});
  }
  return replacements;
}

function targetOf(bean: Override['bean'], definitions: readonly BeanDefinition[]): BeanDefinition {
  if (typeof bean !== 'string' && typeof bean !== 'function')
    rejectOverride(`An override needs a class or a name as its 'bean', not ${String(bean)}.`);
  const what = describeWanted(bean);
  const fits = definitionsFor(definitions, bean);
  if (fits.length === 0) rejectOverride(`There is no bean ${what} to override. Correct the override, or remove it.`);
  const active = fits.filter(isActive);
  if (active.length === 0)
    rejectOverride(
      `The bean ${what} is not active, so overriding it would do nothing. Check the profiles and the configuration.`,
    );
  return (
    soleDefinition(active, bean) ??
    rejectOverride(`${describeCandidates(active, bean)}. Override one by its own class, or by a name of its own.`)
  );
}

function rejectOverride(message: string): never {
  throw new StartError(`[prewire/invalid-override] ${message}`);
}
