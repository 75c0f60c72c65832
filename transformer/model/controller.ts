import type { CorsSettings } from '../../runtime/mapping/cors-rule.js';
import { builtInConditions, type MappingFields } from '../../runtime/mapping/fields.js';
import type { HandlerMethod, RespondingMethod } from './handler.js';
import type { ApiDoc } from './shape.js';
import type { Constant, Location } from './source.js';
import type { WantedType } from './types.js';
import type { AnnotationType } from './annotation.js';

/** The argument of one mapping decorator. */
export interface DeclaredMapping extends MappingFields {
  readonly location: Location;
  readonly name: string | undefined;
}

export const UNCONDITIONAL: Omit<DeclaredMapping, 'location'> = {
  name: undefined,
  paths: [],
  methods: [],
  ...builtInConditions(() => []),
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
  /** From `@ApiTags`. */
  readonly tags: readonly string[];
}

export interface Controller extends WebAttributes {
  readonly handlers: readonly Handler[];
  /** It is a `@Controller`, and not a `@RestController`. */
  readonly servesPages: boolean;
  readonly apiDoc: ApiDoc;
}

export interface Handler extends WebAttributes, RespondingMethod {
  /** It is the `@DefaultHandler`, and has no mapping. */
  readonly isDefault: boolean;
  /** The method that `@Preconditions` names. */
  readonly preconditions: HandlerMethod | undefined;
  readonly apiDoc: ApiDoc;
  /** The text of its `@returns`. */
  readonly returns: string | undefined;
}

/** The `access` of an interceptor that is no guard. */
export const ANYONE = 'anyone';

export interface InterceptorDeclaration {
  readonly location: Location;
  readonly include: readonly string[];
  readonly exclude: readonly string[];
  readonly on: readonly AnnotationType[];
  readonly unless: readonly AnnotationType[];
  readonly beforeBody: boolean;
  /** Whom it lets through, for reports. */
  readonly access: string | undefined;
  /** For the OpenAPI document: the schemes by name, and the descriptions by status. */
  readonly securitySchemes: ReadonlyMap<string, Constant>;
  readonly responses: ReadonlyMap<string, string>;
  /** It has a `preHandle`. */
  readonly hasPreHandle: boolean;
}

/** An entry of `createApplication`'s `cors` option that is constant, so that the build can check it. */
export interface GlobalCorsRule extends DeclaredCors {
  readonly path: string;
}
