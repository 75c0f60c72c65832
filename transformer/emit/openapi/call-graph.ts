// Follows the calls in beans' code by way of the wiring, to find the errors that can come out of a method.
import type { Component } from '../../model/component.js';
import { groupBy } from '../../model/group-by.js';
import {
  beansIn,
  collaboratorsOf,
  plannedBeansOf,
  pointsOf,
  type Plan,
  type PlannedBean,
  type ResolvedPoint,
} from '../../model/plan.js';
import {
  mayHold,
  type Effect,
  type ErrorTest,
  type MethodCall,
  type Routine,
  type ThrownError,
  type UnseenCode,
} from '../../model/routine.js';

/** A routine as one bean runs it, or a method of a bean with its aspects. */
interface Vertex {
  readonly errors: Set<ThrownError>;
  readonly callers: { readonly vertex: Vertex; readonly passes: ErrorTest }[];
}

/** The errors that an effect stands for. The same error must be the same object, so that the sets stay small. */
export type ErrorsOfEffect = (source: ThrownError | UnseenCode) => readonly ThrownError[];

const UNKNOWN: Routine = { effects: [{ kind: 'unseen', code: 'project' }] };
const OF_PACKAGE: Routine = { effects: [{ kind: 'unseen', code: 'package' }] };

/** It grows as methods are asked for, so that each routine is visited once for each bean that runs it. */
export class CallGraph {
  readonly #planned: ReadonlyMap<Component, PlannedBean>;
  readonly #byType: ReadonlyMap<string, readonly Component[]>;
  readonly #points = new Map<Component, readonly ResolvedPoint[]>();
  readonly #errorsOf: ErrorsOfEffect;
  readonly #vertices = new Map<Component | undefined, Map<unknown, Vertex>>();
  /** A chain of thousands of beans is too deep for recursion. */
  readonly #pending: (() => void)[] = [];

  constructor(plan: Plan, errorsOf: ErrorsOfEffect) {
    this.#planned = plannedBeansOf(plan);
    this.#byType = groupBy(this.#planned.keys(), ({ types }) => types.map(({ declaration }) => declaration));
    this.#errorsOf = errorsOf;
  }

  /** What a call of a bean's method may throw, if the bean has that method. */
  thrownBy(bean: Component, method: string): ReadonlySet<ThrownError> {
    const { errors } = this.#method(bean, method);
    for (let step = this.#pending.pop(); step; step = this.#pending.pop()) step();
    return errors;
  }

  #vertex(bean: Component | undefined, key: unknown, connect: (vertex: Vertex) => void): Vertex {
    let ofBean = this.#vertices.get(bean);
    if (!ofBean) this.#vertices.set(bean, (ofBean = new Map<unknown, Vertex>()));
    const known = ofBean.get(key);
    if (known) return known;
    const vertex: Vertex = { errors: new Set(), callers: [] };
    ofBean.set(key, vertex);
    this.#pending.push(() => connect(vertex));
    return vertex;
  }

  #link(caller: Vertex, callee: Vertex, passes: ErrorTest = true): void {
    callee.callers.push({ vertex: caller, passes });
    for (const error of callee.errors) this.#raise(caller, error, passes);
  }

  #raise(vertex: Vertex, error: ThrownError, passes: ErrorTest = true): void {
    if (vertex.errors.has(error) || !mayHold(passes, error.lineage)) return;
    vertex.errors.add(error);
    this.#pending.push(() => {
      for (const caller of vertex.callers) this.#raise(caller.vertex, error, caller.passes);
    });
  }

  #method(bean: Component, name: string): Vertex {
    return this.#vertex(bean, name, (vertex) => {
      const routine = bean.code.methods.get(name);
      const planned = this.#planned.get(bean);
      this.#link(vertex, this.#creation(bean));
      if (routine) this.#link(vertex, this.#routine(bean, routine));
      if (routine?.effects.some(({ kind }) => kind === 'unseen') && planned && this.#callsBack(planned))
        this.#link(vertex, this.#routine(undefined, UNKNOWN));
      const advice = planned?.advisedMethods.find(({ method }) => method.name === name)?.advice ?? [];
      for (const { aspect, annotation } of advice) {
        this.#link(vertex, this.#method(aspect, 'invoke'));
        // The aspect may call any method of a bean that its annotation names.
        const types = annotation.use.requiredBeans.flatMap((required) => (required.class ? required.type.parts : []));
        for (const named of types.flatMap(({ declaration }) => this.#byType.get(declaration) ?? []))
          for (const method of named.code.methods.keys()) this.#link(vertex, this.#method(named, method));
      }
    });
  }

  /** A library's bean that is given beans of the project may call them, as a publisher calls listeners. */
  #callsBack(bean: PlannedBean): boolean {
    if (bean.component.code.isVisible) return false;
    const reached = new Set([bean]);
    for (const one of reached) {
      if (one.component.code.isVisible) return true;
      for (const other of collaboratorsOf(one).flatMap((next) => this.#planned.get(next) ?? [])) reached.add(other);
    }
    return false;
  }

  /** A request or prototype bean is created while a request is handled. */
  #creation(bean: Component): Vertex {
    return this.#vertex(bean, bean.code, (vertex) => {
      const planned = this.#planned.get(bean);
      if (!planned || (bean.scope !== 'request' && bean.scope !== 'prototype')) return;
      const creator = bean.factory ? planned.factoryBean : bean;
      this.#link(vertex, this.#routine(creator, bean.code.creation));
      for (const { method } of bean.init) this.#link(vertex, this.#method(bean, method));
      const needed = pointsOf(planned).filter(({ point }) => !point.provider);
      for (const other of needed.flatMap(beansIn)) this.#link(vertex, this.#creation(other));
    });
  }

  #routine(self: Component | undefined, routine: Routine): Vertex {
    return this.#vertex(self, routine, (vertex) => {
      for (const effect of routine.effects) {
        if (effect.kind === 'throw' || effect.kind === 'unseen') {
          const errors = this.#errorsOf(effect.kind === 'throw' ? effect.error : effect.code);
          for (const error of errors) this.#raise(vertex, error);
        } else if (effect.kind === 'try') this.#link(vertex, this.#routine(self, effect.body), effect.rethrows);
        else for (const callee of this.#calleesOf(self, effect)) this.#link(vertex, callee);
      }
    });
  }

  #calleesOf(self: Component | undefined, effect: Extract<Effect, { kind: 'run' | 'own-call' | 'call' }>): Vertex[] {
    if (effect.kind === 'run') return [this.#routine(effect.hasSameThis ? self : undefined, effect.routine)];
    if (effect.kind === 'call') return this.#targetsOf(self, effect);
    const lookup = self && this.#providedBy(self, effect.method);
    if (lookup?.length) return lookup;
    return [
      self?.code.methods.has(effect.method) ? this.#method(self, effect.method) : this.#routine(self, effect.declared),
    ];
  }

  #pointsOf(bean: Component): readonly ResolvedPoint[] {
    const planned = this.#planned.get(bean);
    const points = this.#points.get(bean) ?? (planned ? pointsOf(planned) : []);
    this.#points.set(bean, points);
    return points;
  }

  #providedBy(self: Component, member: string): Vertex[] {
    const providers = this.#pointsOf(self).filter(
      ({ point }) => point.provider && point.name === member.replace(/^#/, ''),
    );
    return providers.flatMap(beansIn).map((bean) => this.#creation(bean));
  }

  /** The beans that are injected under the field's name, or else any that are injected, or else any of the type. */
  #targetsOf(self: Component | undefined, { field, type, method, declared }: MethodCall): Vertex[] {
    const provided = self && field !== undefined ? this.#providedBy(self, field) : [];
    if (provided.length > 0) return provided;
    const ofType = this.#byType.get(type) ?? [];
    const points = self && ofType.length > 1 ? this.#pointsOf(self) : [];
    const named = points.filter(({ point }) => point.name === field?.replace(/^#/, ''));
    const beans =
      [named, points]
        .map((some) => some.flatMap(beansIn).filter((bean) => ofType.includes(bean)))
        .find(({ length }) => length) ?? ofType;
    const implementing = beans.filter(({ code }) => code.methods.has(method));
    const callees = implementing.map((bean) => this.#method(bean, method));
    if (beans.length === 0) return [this.#routine(undefined, declared ?? UNKNOWN)];
    if (implementing.length < beans.length) return [...callees, this.#routine(undefined, declared ?? OF_PACKAGE)];
    // The tags of an interface's method hold for the beans too, and a class's instance need not be a bean.
    const effects = declared?.effects.filter(({ kind }) => kind !== 'unseen') ?? [];
    const isInjected = self !== undefined && field !== undefined;
    const kept = isInjected ? effects.filter((one) => one.kind === 'throw' && one.isDeclared) : effects;
    return kept.length > 0 ? [...callees, this.#routine(undefined, { effects: kept })] : callees;
  }
}
