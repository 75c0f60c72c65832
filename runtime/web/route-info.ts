import type { AnnotationOf } from '../api/annotations.js';
import type { HandlerInfo, RouteInfo } from '../api/exchange.js';
import type { MountContext } from './mount-context.js';

/** The part of a generated route that tells interceptors about its handler. */
export interface RouteDescription {
  /** For `urlFor`. */
  readonly name: string;
  /** The key of the controller among the container's definitions, and the name of its method. */
  readonly target?: readonly [bean: string, method: string];
  /** Only those that some code may ask for. */
  readonly annotations?: ReadonlyMap<AnnotationOf, unknown>;
}

export class MatchedRoute implements RouteInfo {
  readonly name: string;
  readonly #route: RouteDescription;
  readonly #mount: MountContext;

  constructor(
    route: RouteDescription,
    readonly pattern: string,
    mount: MountContext,
  ) {
    this.name = route.name;
    this.#route = route;
    this.#mount = mount;
  }

  annotation<T>(annotation: AnnotationOf<T>): T | undefined {
    return this.#route.annotations?.get(annotation) as T | undefined;
  }

  handler(): HandlerInfo | undefined {
    if (!this.#route.target) return undefined;
    const [key, methodName] = this.#route.target;
    const { name, type } = this.#mount.container.definitionOf(key);
    return { type: type as HandlerInfo['type'], beanName: name, methodName };
  }
}
