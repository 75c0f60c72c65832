export {
  annotation,
  Aspect,
  type AnnotatedMethod,
  type Annotation,
  type AnnotationOf,
  type AnnotationOptions,
  type ClassOfBean,
  type MethodInfo,
  type MethodInterceptor,
  type MethodInvocation,
  type NameOfBean,
  type ParameterInfo,
} from './api/annotations.js';
export {
  createApplication,
  type Application,
  type ApplicationOptions,
  type Override,
  type ShutdownOptions,
} from './api/application.js';
export { DecodingError, type Codec, type DecodingFault } from './api/codec.js';
export {
  ConditionalOnBean,
  ConditionalOnMissingBean,
  ConditionalOnProperty,
  Profile,
  type PropertyCondition,
} from './api/conditions.js';
export type {
  Coerce,
  ExclusiveMaximum,
  ExclusiveMinimum,
  Format,
  Maximum,
  MaxItems,
  MaxLength,
  MaxProperties,
  Minimum,
  MinItems,
  MinLength,
  MinProperties,
  MultipleOf,
  Pattern,
  UniqueItems,
} from './api/constraints.js';
export {
  Autowired,
  Bean,
  Component,
  compose,
  Configuration,
  DependsOn,
  Lookup,
  Order,
  Primary,
  Repository,
  Service,
  type BeanName,
  type BeanOptions,
  type ComponentOptions,
  type ConstructorArgument,
  type ObjectProvider,
  type Provider,
  type Qualifier,
} from './api/container.js';
export type { Class } from './api/decorator.js';
export type { Environment } from './api/environment.js';
export {
  BindingError,
  HttpError,
  MethodNotAllowedError,
  NoHandlerError,
  NotAcceptableError,
  UnsatisfiedParamsError,
  UnsupportedMediaTypeError,
  type BindingFault,
  type HttpErrorOptions,
} from './api/errors.js';
export type { Exchange, HandlerInfo, RouteInfo, UrlVariables } from './api/exchange.js';
export {
  MessageConverter,
  type ArgumentResolver,
  type Converter,
  type ResponseBodyAdvice,
  type ResultHandler,
  type SubtypeResolver,
} from './api/extensions.js';
export type { CookieOptions } from './api/headers.js';
export {
  CrossOrigin,
  Interceptor,
  SecurityScheme,
  type CorsRule,
  type CrossOriginOptions,
  type HandlerInterceptor,
  type InterceptorOptions,
} from './api/interception.js';
export {
  Lazy,
  PostConstruct,
  PreDestroy,
  Scope,
  type BeanPostProcessor,
  type Lifecycle,
  type ShutdownSignal,
} from './api/lifecycle.js';
export {
  BodyLimit,
  Controller,
  ControllerAdvice,
  DefaultHandler,
  DeleteMapping,
  ExceptionHandler,
  GetMapping,
  PatchMapping,
  PostMapping,
  PutMapping,
  RequestCondition,
  RequestMapping,
  ResponseStatus,
  RestController,
  type HttpMethod,
  type MappingOptions,
  type RequestHandler,
  type RequestMatcher,
} from './api/mapping.js';
export { ApiTags, type OpenApiDocument } from './api/openapi.js';
export type { HealthIndicator, HealthOptions, Logger } from './api/operations.js';
export type {
  CookieValue,
  Int,
  MatrixVariable,
  PathVariable,
  RequestBody,
  RequestHeader,
  RequestParam,
  Validated,
} from './api/parameters.js';
export { Preconditions, ResponseEntity, ServerSentEvent, type EventFields, type Validators } from './api/responses.js';
export {
  ConfigurationProperties,
  type DataSize,
  type Duration,
  type DurationLiteral,
  type Value,
} from './api/settings.js';
export { BindingResult } from './api/binding-result.js';
export { ModelAndView, type Model, type View, type ViewResolver } from './api/views.js';
export { parseDuration } from './values/duration.js';
