import type TS from 'typescript';
import { memoized, type Reader } from '../reader.js';
import { withSlashes } from '../../model/paths.js';

const API_FILE = /^(.*?)(?:\/dist)?\/runtime\/api\/[\w-]+(?:\.d)?\.ts$/;

const isApiFile = memoized(({ ts }, file: TS.SourceFile): boolean => {
  const folder = API_FILE.exec(withSlashes(file.fileName))?.[1];
  const manifest = folder === undefined ? undefined : ts.sys.readFile(`${folder}/package.json`);
  return manifest !== undefined && /"name"\s*:\s*"prewire"/.test(manifest);
});

/** The name under which Prewire declares `symbol`, whatever alias the user has for it; unset if it is not Prewire's. */
export function prewireName(reader: Reader, symbol: TS.Symbol | undefined): string | undefined {
  const declaration = symbol?.declarations?.[0];
  return declaration && isApiFile(reader, declaration.getSourceFile()) ? symbol.name : undefined;
}

/** What a decorator can be applied to. */
export type DecoratorTarget = 'a class' | 'a method' | 'a field' | 'a setter' | 'a static method';

export interface DecoratorRule {
  readonly on: readonly DecoratorTarget[];
  /** A declaration may have only one decorator of each group. Without a group, there is no limit. */
  readonly group?: string;
}

const CLASS: readonly DecoratorTarget[] = ['a class'];
const METHOD: readonly DecoratorTarget[] = ['a method'];
const HANDLER: readonly DecoratorTarget[] = ['a method', 'a field'];
const EITHER: readonly DecoratorTarget[] = ['a class', ...HANDLER];

const BEAN: readonly DecoratorTarget[] = ['a class', 'a method', 'a static method'];

export const DECORATORS = {
  Component: { on: CLASS },
  Service: { on: CLASS },
  Repository: { on: CLASS },
  Configuration: { on: CLASS },
  Controller: { on: CLASS, group: 'controller' },
  RestController: { on: CLASS, group: 'controller' },
  Interceptor: { on: CLASS, group: 'interceptor' },
  Aspect: { on: CLASS, group: 'aspect' },
  ControllerAdvice: { on: CLASS, group: 'controller-advice' },
  MessageConverter: { on: CLASS, group: 'converter' },
  ConfigurationProperties: { on: CLASS, group: 'properties' },
  Bean: { on: ['a method', 'a static method'], group: 'role' },
  Autowired: { on: ['a field', 'a setter', 'a method', 'a static method'], group: 'role' },
  Lookup: { on: METHOD, group: 'role' },
  PostConstruct: { on: METHOD, group: 'init' },
  PreDestroy: { on: METHOD, group: 'destroy' },
  Scope: { on: BEAN, group: 'scope' },
  Lazy: { on: BEAN, group: 'lazy' },
  DependsOn: { on: BEAN },
  Profile: { on: BEAN },
  ConditionalOnProperty: { on: BEAN },
  ConditionalOnMissingBean: { on: BEAN },
  ConditionalOnBean: { on: BEAN },
  SecurityScheme: { on: BEAN },
  Primary: { on: BEAN, group: 'primary' },
  Order: { on: BEAN, group: 'order' },
  RequestMapping: { on: EITHER, group: 'mapping' },
  GetMapping: { on: HANDLER, group: 'mapping' },
  PostMapping: { on: HANDLER, group: 'mapping' },
  PutMapping: { on: HANDLER, group: 'mapping' },
  PatchMapping: { on: HANDLER, group: 'mapping' },
  DeleteMapping: { on: HANDLER, group: 'mapping' },
  DefaultHandler: { on: HANDLER, group: 'mapping' },
  ExceptionHandler: { on: METHOD, group: 'mapping' },
  Preconditions: { on: HANDLER, group: 'preconditions' },
  BodyLimit: { on: EITHER, group: 'limit' },
  RequestCondition: { on: EITHER },
  ResponseStatus: { on: EITHER, group: 'status' },
  CrossOrigin: { on: EITHER, group: 'cors' },
  ApiTags: { on: EITHER },
} as const satisfies Record<string, DecoratorRule>;

export type DecoratorName = keyof typeof DECORATORS;

export const isDecoratorName = (name: string | undefined): name is DecoratorName =>
  name !== undefined && Object.hasOwn(DECORATORS, name);

/** The stereotypes that take a name and `args`. */
export const NAMING_STEREOTYPES: readonly DecoratorName[] = [
  'Component',
  'Service',
  'Repository',
  'Configuration',
  'Controller',
  'RestController',
];

export const STEREOTYPES: readonly DecoratorName[] = [
  ...NAMING_STEREOTYPES,
  'Interceptor',
  'Aspect',
  'ControllerAdvice',
  'MessageConverter',
  'ConfigurationProperties',
];

export const MAPPINGS: readonly DecoratorName[] = [
  ...(['RequestMapping', 'GetMapping', 'PostMapping', 'PutMapping', 'PatchMapping', 'DeleteMapping'] as const),
  'DefaultHandler',
];

/** What a class and a `@Bean` method can both be marked with. */
export const BEAN_ATTRIBUTES: readonly DecoratorName[] = [
  'Primary',
  'Order',
  'Scope',
  'Lazy',
  'DependsOn',
  'Profile',
  'ConditionalOnProperty',
  'ConditionalOnMissingBean',
  'ConditionalOnBean',
  'SecurityScheme',
];

/** Those of them that a subclass inherits. */
export const INHERITED_ATTRIBUTES: readonly DecoratorName[] = ['Order', 'SecurityScheme'];

/** The methods of a `HandlerInterceptor`. */
export const OF_INTERCEPTOR = ['preHandle', 'postHandle', 'afterCompletion'];
