import type { Component } from '../../model/component.js';
import { overriddenMethodsOf, type Plan } from '../../model/plan.js';
import type { Names } from './names.js';
import { capitalized } from './syntax.js';

/**
 * The identifiers of beans. They are the same in all modules of a project, and a child finds its parent's beans by
 * them.
 */
export class BeanVariables {
  readonly #instances: Map<Component, string>;
  readonly #others = new Map<string, string>();

  constructor(components: readonly Component[], plans: readonly Plan[], names: Names) {
    this.#instances = new Map(components.map((bean) => [bean, names.claim(bean.name)]));
    const advised = plans.flatMap(({ beans }) => beans).filter((bean) => overriddenMethodsOf(bean).length > 0);
    const hasSubclass = new Set(advised.map(({ component }) => component));
    for (const [bean, name] of this.#instances) {
      const uses = {
        get: plans.some(({ onDemand }) => onDemand.has(bean)),
        has: plans.some(({ scenarios }) => scenarios.isConditional(bean)),
        Advised: hasSubclass.has(bean),
      };
      for (const [verb, isUsed] of Object.entries(uses))
        if (isUsed) this.#others.set(`${verb} ${bean.id}`, names.claim(verb + capitalized(name)));
    }
  }

  get all(): string[] {
    return [...this.#instances.values(), ...this.#others.values()];
  }

  instance(bean: Component): string {
    return this.#instances.get(bean) as string;
  }

  /** The getter of a bean that is created on demand. */
  getter({ id }: Component): string {
    return this.#others.get(`get ${id}`) as string;
  }

  /** The variable that says whether the conditional bean of this `id` is active. */
  flag(id: string): string {
    return this.#others.get(`has ${id}`) as string;
  }

  /** The generated subclass of a bean that has advised methods. */
  subclass({ id }: Component): string {
    return this.#others.get(`Advised ${id}`) as string;
  }
}
