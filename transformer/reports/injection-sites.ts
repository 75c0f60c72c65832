import { pointsOfComponent, type Component, type InjectionPoint } from '../model/component.js';
import { beansIn, isArgument, pointsOf, type PlannedBean, type ResolvedPoint } from '../model/plan.js';
import type { Location } from '../model/source.js';
import { createBeanIndex, type BeanIndex } from '../resolve/bean-index.js';
import { resolvePoint } from '../resolve/injection-point.js';
import { sourceOf, type ArgumentSource } from './bean-details.js';
import { conditionOf } from './conditions.js';
import type { ReportContext } from './context.js';
import { beansFor } from './dependencies.js';

/** One injection point of one bean, and what it gets. */
export interface InjectionSite {
  /** The bean that it belongs to: `Class`, or `Class.method`. */
  readonly owner: string;
  readonly location: Location;
  /** Unset if it cannot be satisfied, which a diagnostic explains. */
  readonly source: ArgumentSource | undefined;
  /** The beans of `source`, in the same order. */
  readonly beans: readonly InjectedBean[];
  /** The beans of its type that it never gets. */
  readonly others: readonly Omit<InjectedBean, 'reason'>[];
}

export interface InjectedBean {
  readonly name: string;
  readonly declaration: string;
  readonly location: Location;
  readonly when: string | undefined;
  /** Why this bean is chosen. */
  readonly reason: 'collected' | 'args' | 'named' | 'only' | 'primary' | 'same-name' | 'own' | 'only-active';
}

/** The injection points of an application's own beans. */
export class InjectionSites {
  readonly #index: BeanIndex;

  constructor(private readonly context: ReportContext) {
    const { components, parent } = context.plan;
    const inherited = new Set(parent?.components);
    this.#index = createBeanIndex(
      components.filter((bean) => !inherited.has(bean)),
      inherited,
    );
  }

  at(isWanted: (location: Location) => boolean): InjectionSite[] {
    return this.context.plan.beans.flatMap((bean) => [
      ...pointsOf(bean)
        // What the build adds by itself, such as a codec's converter, has the bean's own location.
        .filter(({ point }) => point.location !== bean.component.location && isWanted(point.location))
        .map((resolved) => this.#describe(bean.component, resolved.point, resolved)),
      ...unresolvedPointsOf(bean)
        .filter(({ location }) => isWanted(location))
        .map((point) => this.#describe(bean.component, point, this.#resolve(bean.component, point))),
    ]);
  }

  /** The points that may get `wanted`. */
  of(wanted: Component): InjectionSite[] {
    return this.context.plan.beans.flatMap((bean) => {
      const owner = bean.component;
      const points = [...pointsOf(bean), ...unresolvedPointsOf(bean).flatMap((one) => this.#resolve(owner, one) ?? [])];
      return points
        .filter((one) => beansIn(one).includes(wanted) && beansFor(this.context, owner, one).includes(wanted))
        .map((resolved) => this.#describe(owner, resolved.point, resolved));
    });
  }

  #resolve(owner: Component, point: InjectionPoint): ResolvedPoint | undefined {
    const { scenarios } = this.context.plan;
    const { outcome } = resolvePoint(point, { owner, beanIndex: this.#index, scenarios }, true);
    return isArgument(outcome) ? { point, argument: outcome } : undefined;
  }

  #describe(owner: Component, point: InjectionPoint, resolved: ResolvedPoint | undefined): InjectionSite {
    const { context } = this;
    const isOfBeans = !point.containerValue && point.type.parts.length > 0;
    const candidates = isOfBeans ? this.#index.ofType(point.type).filter((bean) => bean !== owner) : [];
    const chosen = resolved ? beansFor(context, owner, resolved) : [];
    const summarize = (bean: Component): Omit<InjectedBean, 'reason'> => ({
      name: bean.name,
      declaration: bean.label,
      location: bean.location,
      when: conditionOf(context, bean),
    });

    const reasonFor = (bean: Component): InjectedBean['reason'] => {
      const rivals = candidates.filter((other) => other !== bean);
      if (resolved?.argument.kind === 'beans') return 'collected';
      if (point.qualifier !== undefined) return 'named';
      if (rivals.length === 0) return 'only';
      if (owner.args.some(({ ref }) => ref === bean.name)) return 'args';
      if (bean.primary) return 'primary';
      if (bean.name === point.name) return 'same-name';
      const isOwn = (one: Component): boolean => !this.#index.isInherited(one);
      return isOwn(bean) && !rivals.some(isOwn) ? 'own' : 'only-active';
    };

    return {
      owner: owner.label,
      location: point.location,
      source: resolved && sourceOf(context, owner, resolved),
      beans: chosen.map((bean) => ({ reason: reasonFor(bean), ...summarize(bean) })),
      others: candidates.filter((bean) => !chosen.includes(bean)).map(summarize),
    };
  }
}

/**
 * The plan has nothing for a constructor or a setter of which one point fails. Its other points are resolved one by one,
 * unless `args` may fill them.
 */
function unresolvedPointsOf(bean: PlannedBean): InjectionPoint[] {
  const { component, instantiations } = bean;
  const canGuessConstructor = instantiations.length === 0 && component.args.length === 0;
  const declared = pointsOfComponent(canGuessConstructor ? component : { ...component, constructors: [] });
  const resolved = new Set(pointsOf(bean).map(({ point }) => point));
  return declared.filter((point) => !resolved.has(point));
}
