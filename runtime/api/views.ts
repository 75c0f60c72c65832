import { brand } from './brand.js';
import type { Exchange } from './exchange.js';

/** What a view shows. */
export type Model = Record<string, unknown>;

/** A view's name and its model. An interceptor's `postHandle` gets one for every view, and may change it. */
export class ModelAndView {
  static {
    brand(this, 'ModelAndView');
  }

  /** What the view shows. */
  model: Model;

  constructor(
    /** The name of a view, or `redirect:/path`. */
    public view: string,
    /** Its own fields are copied, so that an interceptor's additions do not change it. */
    model: object = {},
    /** By default 200, or 302 for a redirect. */
    public status?: number,
  ) {
    this.model = { ...model };
  }
}

/** Renders a model. A bean that implements it is the view of the bean's name. */
export interface View {
  /** By default, HTML. */
  readonly contentType?: string;
  /** Returns the body of the response. The view is responsible for escaping. */
  render(model: Model, exchange: Exchange): string | Uint8Array | Promise<string | Uint8Array>;
}

/** A bean that finds views by name. Resolvers are asked in `@Order`, after the views that are beans. */
export interface ViewResolver {
  /** Gives `undefined` to leave the name to the next resolver. */
  resolveView(name: string): View | undefined | Promise<View | undefined>;
}
