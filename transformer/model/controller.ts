import type { CorsSettings } from '../../runtime/mapping/cors-rule.js';
import type { HandlerMethod, RespondingMethod } from './handler.js';
import type { Notes } from './shape.js';
import type { Constant, Location } from './source.js';
import type { WantedType } from './types.js';

/** The argument of one mapping decorator. */
export interface DeclaredMapping {
  readonly location: Location;
  readonly name: string | undefined;
  readonly paths: readonly string[];
  readonly methods: readonly string[];
  readonly params: readonly string[];
  readonly headers: readonly string[];
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
}

export const UNCONDITIONAL: Omit<DeclaredMapping, 'location'> = {
  name: undefined,
  paths: [],
  methods: [],
  params: [],
  headers: [],
  consumes: [],
  produces: [],
};

export interface DeclaredCondition {
  readonly location: Location;
  readonly matcher: WantedType;
  readonly value: Constant;
}

export interface DeclaredCors {
  readonly location: Location;
  readonly settings: CorsSettings;
}

/** The attributes that both a controller class and its methods can declare. */
export interface WebAttributes {
  readonly mapping: DeclaredMapping | undefined;
  readonly conditions: readonly DeclaredCondition[];
  readonly cors: DeclaredCors | undefined;
  readonly status: number | undefined;
  readonly bodyLimit: number | undefined;
}

export interface Controller extends WebAttributes {
  readonly handlers: readonly Handler[];
  /** It is a `@Controller`, and not a `@RestController`. */
  readonly servesPages: boolean;
  readonly notes: Notes;
}

export interface Handler extends WebAttributes, RespondingMethod {
  /** It is the `@DefaultHandler`, and has no mapping. */
  readonly isDefault: boolean;
  /** The method that `@Preconditions` names. */
  readonly preconditions: HandlerMethod | undefined;
  readonly notes: Notes;
  /** The text of its `@returns`. */
  readonly returns: string | undefined;
}

export interface InterceptorPaths {
  readonly location: Location;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  /** It has a `preHandle`. */
  readonly hasPreHandle: boolean;
}

/** An entry of `createApplication`'s `cors` option that is constant, so that the build can check it. */
export interface GlobalCorsRule extends DeclaredCors {
  readonly path: string;
}
