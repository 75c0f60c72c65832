import type { Component } from '../../model/component.js';
import type { MessageConverterRef } from '../../model/handler.js';
import type { Plan } from '../../model/plan.js';
import { Functions } from './functions.js';
import type { ModuleWriter } from './module.js';
import type { BeanVariables } from './variables.js';

const textOf = (text: string | (() => string)): string => (typeof text === 'string' ? text : text());

/** The state shared by all code that emits one generated function. */
export class EmitScope {
  readonly functions: Functions;
  /** The beans whose instances the emitted code refers to. */
  readonly beans = new Set<Component>();
  /** The beans whose getters it refers to. */
  readonly getters = new Set<Component>();
  /** Whether it refers to the request scope. */
  usesRequests = false;
  /** Whether a bean takes the `Environment`. */
  usesEnvironment = false;
  readonly #constants = new Map<unknown, { readonly name: string; readonly text: string }>();

  constructor(
    readonly module: ModuleWriter,
    readonly variables: BeanVariables,
    readonly plan: Plan,
    /** Which of an application's two modules this is. */
    readonly kind: 'container' | 'routes',
  ) {
    this.functions = new Functions(module);
  }

  /** The variable that holds a bean, or `undefined` if that is not active. */
  bean(component: Component): string {
    this.beans.add(component);
    return this.variables.instance(component);
  }

  /**
   * The variable of a bean, or that of its getter if it is created on demand. Either holds `undefined` if the bean is
   * not active.
   */
  variableOf(component: Component): string {
    if (!this.plan.onDemand.has(component)) return this.bean(component);
    this.getters.add(component);
    return this.variables.getter(component);
  }

  /**
   * An expression that gets a bean, creating it if need be. Unless `isActive` is known, it may evaluate to `undefined`.
   */
  obtain(component: Component, isActive = false): string {
    const how = this.plan.onDemand.get(component);
    if (!how) return this.bean(component);
    const got = `${this.variableOf(component)}${!isActive && this.plan.scenarios.isConditional(component) ? '?.' : ''}()`;
    return how === 'async' ? `await ${got}` : got;
  }

  /** Like `obtain`, in a form that a member access can follow. */
  get(component: Component, isActive = false): string {
    const text = this.obtain(component, isActive);
    return this.plan.onDemand.get(component) === 'async' ? `(${text})` : text;
  }

  /** The variable that holds the request scope. */
  requests(): string {
    this.usesRequests = true;
    return 'requests';
  }

  /** The active one of the plan's `adapters` for a type. */
  adapter(key: string): string {
    // The routes are passed an instance even of a bean that is created on demand.
    const instanceOf = (bean: Component): string => (this.kind === 'routes' ? this.bean(bean) : this.obtain(bean));
    return (this.plan.adapters.get(key) ?? []).map(instanceOf).join(' ?? ') || 'undefined';
  }

  /** The bean of a message converter, if this application has it. */
  messageConverter({ bean }: MessageConverterRef): Component | undefined {
    return this.plan.components.find(({ id }) => id === bean);
  }

  /** An item for a list, which is there only while `component` is active. */
  ifActive(component: Component, item: string): string {
    return this.plan.scenarios.isConditional(component) ? `...(${this.variableOf(component)} ? [${item}] : [])` : item;
  }

  /** A constant that is declared once for each `subject`, however often it is asked for. */
  constant(preferredName: string | (() => string), text: string | (() => string), subject: unknown = text): string {
    let constant = this.#constants.get(subject);
    if (!constant) {
      constant = { text: textOf(text), name: this.module.names.claim(textOf(preferredName)) };
      this.#constants.set(subject, constant);
    }
    return constant.name;
  }

  /** The declarations of the constants, each after those that it uses. */
  get constants(): string[] {
    return [...this.#constants.values()].map(({ name, text }) => `const ${name} = ${text};`);
  }
}
