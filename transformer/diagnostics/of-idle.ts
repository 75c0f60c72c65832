// Warnings for what builds, and then does nothing.
import type { Location } from '../model/source.js';
import { define, either, relatedLine } from './diagnostic.js';
import { didYouMean } from '../../runtime/values/suggestion.js';

export const unreadableDecorator = define(
  {
    code: 'unreadable-decorator',
    number: 990206,
    severity: 'warning',
    summary: "A decorator is built from Prewire's in a way that the build cannot evaluate, so it does nothing.",
  },
  {
    computed: (decorator: string, inner: string | undefined, origin: Location | undefined) => [
      `@${decorator} is built from ${inner ? `@${inner}` : "one of Prewire's decorators"}, but the build cannot evaluate it, so it does nothing.`,
      origin && relatedLine('built from the decorator', origin),
      'Make it a const, or a function that only returns one decorator or compose(…) of several.',
      'To decide at start, use @Profile or @ConditionalOnProperty.',
    ],
    declaredOnly: (decorator: string) => [
      `@${decorator} is one of Prewire's decorators, but only its type is declared here, so it does nothing.`,
      'Build its package with "library": true, and name that package under "libraries" in the plugin entry.',
    ],
    reassigned: (variable: string, place: Location) => [
      `'${variable}' is changed at run time, but the build reads only its first value.`,
      relatedLine('changed', place),
      'Give it its whole value where it is declared. To decide at start, use @Profile or @ConditionalOnProperty.',
    ],
    called: (decorator: string) => [
      `${decorator} is called as a function here, which does nothing: the build reads only decorators.`,
      `Write @${decorator} on the class or the method. For a class that is not yours, add a @Bean method.`,
    ],
  },
);

export const foreignDecorator = define(
  {
    code: 'foreign-decorator',
    number: 990207,
    severity: 'warning',
    summary:
      'A decorator or a callback of NestJS, class-validator or class-transformer is used, but Prewire does not run it.',
  },
  {
    decorator: (decorator: string, inner: string, from: string, loss: string, fix: string) => [
      `@${decorator} is ${decorator === inner ? '' : `built on ${inner} `}from ${from}, which Prewire does not run, so ${loss}.`,
      fix,
    ],
    role: (name: string, role: string, fix: string) => [
      `${name} is a ${role} of NestJS, which Prewire never calls.`,
      fix,
    ],
    exception: (name: string) => [
      `${name} is from NestJS, and Prewire does not read its status, so it would be answered with a 500.`,
      "Throw the HttpError of 'prewire', or add a @ControllerAdvice with @ExceptionHandler(HttpException).",
    ],
    callback: (method: string, from: string, decorator: string) => [
      `'${method}' is a callback of ${from}, which Prewire never calls.`,
      `Mark the method with @${decorator}.`,
    ],
  },
);

export const idleDecorator = define(
  {
    code: 'idle-decorator',
    number: 990208,
    severity: 'warning',
    summary: 'A decorator, one of its options or a marker type has no effect where it is placed.',
  },
  {
    notInherited: (decorator: string, base: string, bean: string) => [
      `@${decorator} on ${base} is not inherited, so it has no effect on ${bean}.`,
      `Put it on ${bean}, and on each other subclass that needs it.`,
    ],
    noSubclass: (decorator: string, base: string) => [
      `@${decorator} has no effect, because no bean extends ${base}.`,
      'Mark a subclass with @Component or @RestController.',
    ],
    prototypeCallback: (bean: string, method: string) => [
      `${bean} is a prototype, which is never destroyed, so '${method}' is never called.`,
      "Call it where the bean is last used, or make the bean @Scope('request').",
    ],
    generatorCallback: (bean: string, method: string) => [
      `${bean}.${method} is a generator, and the container does not iterate it, so its body never runs.`,
      'Make it an ordinary method, which may be async.',
    ],
    unusedScheme: (name: string) => [
      `The @SecurityScheme of ${name} is in no operation, because no interceptor with a scheme is injected with a list that has this bean.`,
      "Remove it, or state the scheme in the 'openapi' option of the interceptor.",
    ],
    neverActive: (bean: string) => [
      `The conditions of ${bean} contradict each other, so it is never active.`,
      "Repeated conditions must all hold. For either of two profiles, write @Profile('a | b').",
    ],
    noBody: (handler: string) => [
      `@BodyLimit has no effect, because ${handler} reads no body.`,
      'Remove it, or add a RequestBody parameter.',
    ],
    origin: (origin: string) => [
      `No browser sends the origin '${origin}', so it allows nothing.`,
      "List each origin as a scheme and a host, such as 'https://app.example', with no path or wildcard.",
    ],
    defaultPort: (origin: string, meant: string) => [
      `A browser leaves the default port out of an origin, so '${origin}' allows nothing.`,
      `Write '${meant}'.`,
    ],
    noHandlers: (controller: string, method: string) => [
      `${controller} is a controller, but none of its methods has a mapping, so no request reaches it.`,
      `Add a mapping, such as @GetMapping, to '${method}' or to another method.`,
    ],
    settingInData: (field: string) => [
      `Value has no effect on the field '${field}', which is read from the request, so the client chooses it.`,
      "Remove the field, and inject the setting through the controller's constructor.",
    ],
    hiddenSetting: (field: string, bean: string) => [
      `'${field}' is never set, because @ConfigurationProperties binds only the public fields of ${bean}.`,
      'Make it public and readonly, or make it a parameter of the constructor.',
    ],
    unmapped: (marker: string, method: string) => [
      `${method} takes a ${marker}, but it has no mapping, so no request reaches it.`,
      'Add a mapping, such as @GetMapping.',
    ],
    markerInData: (marker: string, field: string) => [
      `${marker} has no effect on the field '${field}', which is read from the same place as the object that holds it.`,
      `Move it to a parameter of its own, or remove ${marker}.`,
    ],
    notInjected: (marker: string, field: string, fix: string) => [
      `${marker} has no effect, because nothing is injected into '${field}'.`,
      fix,
    ],
  },
);

export const idleOption = define(
  {
    code: 'idle-option',
    number: 990220,
    severity: 'warning',
    summary: 'An option of `createApplication` has no effect on its mappings.',
  },
  {
    ofRouter: (option: string, fix: string) => [
      `'${option}' applies only to native Fastify routes. Mappings do not follow it.`,
      fix,
    ],
    noParent: () => [
      "'parentControllers' has no effect, because this application has no parent.",
      "Pass 'parent' too, or remove it.",
    ],
  },
);

export const invalidIgnore = define(
  {
    code: 'invalid-ignore',
    number: 990209,
    severity: 'warning',
    summary: 'A `prewire-ignore` comment is misplaced, names no code, or names one that does not exist.',
  },
  {
    misplaced: () => [
      'This comment silences nothing, because it is not a line comment of its own.',
      "Write '// prewire-ignore CODE' on the line above the warning.",
    ],
    noCode: () => ['This comment names no code, so it silences nothing.', "Write '// prewire-ignore CODE'."],
    unknownCode: (code: string, known: readonly string[]) => [
      `'${code}' is not the code of a diagnostic, so this comment does not silence it.${didYouMean(code, known)}`,
      "Use the code that follows 'prewire/' in the warning.",
    ],
  },
);

export const idleInterceptor = define(
  {
    code: 'idle-interceptor',
    number: 990111,
    severity: 'warning',
    summary: 'An interceptor, or one of its methods, never runs.',
  },
  {
    misspelt: (interceptor: string, method: string, meant: string) => [
      `${interceptor}.${method} is never called.`,
      `Rename it to ${meant}, and write 'implements HandlerInterceptor'.`,
    ],
    sometimesOff: (type: string) => [
      `Routes are open to anyone, because their guard runs only with a bean of type ${type}, and none is active.`,
      `Remove this bean's condition, or add a @ConditionalOnMissingBean ${type} that lets nobody in.`,
    ],
    isStatic: (interceptor: string, method: string) => [
      `${interceptor}.${method} is static, so it is never called.`,
      "Remove 'static'.",
    ],
    resultIgnored: (interceptor: string) => [
      `What ${interceptor}.postHandle returns is ignored: it does not replace the handler's result.`,
      "Return nothing. To send something else, add a ResultHandler bean for the result's type.",
    ],
    noMethod: (interceptor: string, methods: readonly string[]) => [
      `${interceptor} is an @Interceptor, but has no ${either(methods)}, so it allows every request.`,
      "Write 'implements HandlerInterceptor', and a preHandle(exchange) that returns true to allow a request.",
    ],
    unmarked: (name: string) => [
      `${name} is a HandlerInterceptor, but is not marked @Interceptor, so it never runs.`,
      'Mark its class with @Interceptor, which also makes it a bean.',
    ],
    noHandler: (interceptor: string, on: readonly string[]) => [
      on.length > 0
        ? `${interceptor} never runs, because no handler on its paths has ${either(on.map((name) => `@${name}`))}.`
        : `${interceptor} never runs, because 'unless' leaves out every handler on its paths.`,
      "Annotate a handler, or change the interceptor's options.",
    ],
    allExcluded: (interceptor: string) => [
      `${interceptor} never runs, because 'exclude' covers every route that it includes.`,
      "'exclude' takes precedence over 'include'. Narrow it, or remove it.",
    ],
  },
);

export const idleExtension = define(
  {
    code: 'idle-extension',
    number: 990112,
    severity: 'warning',
    summary: 'A post-processor, a converter, a resolver, a handler or another extension applies to nothing.',
  },
  {
    unregistered: (name: string, role: string, fix: string) => [
      `${name} implements ${role}, but is not registered as one, so it is never called.`,
      fix,
    ],
    notABean: (name: string, role: string) => [
      `This ${name} is not a bean of type ${role}, and as there is none, the code that waits for one stays off.`,
      `Return it from a @Bean method of a @Configuration class, and declare that the method returns ${role}.`,
    ],
    notScanned: (name: string, role: string) => [
      `${name} is in no application, so the code that waits for a bean of type ${role} does not get it.`,
      "Make sure that 'scan' includes its file, or remove it.",
    ],
    undeclared: (name: string, method: string, role: string) => [
      `${name}.${method} is never called, because ${name} does not declare that it is ${/^[AEIOU]/.test(role) ? 'an' : 'a'} ${role}.`,
      `Write 'implements ${role}'.`,
    ],
    misspelt: (name: string, method: string, meant: string) => [
      `${name}.${method} is never called.`,
      `Rename it to ${meant}.`,
    ],
    noMethod: (name: string, role: string, methods: readonly string[]) => [
      `${name} is a ${role}, but has no ${either(methods)}, so it does nothing.`,
      'Add such a method, or remove the class.',
    ],
    unused: (name: string, role: string, reason: string, fix: string) => [
      `${name} is never called as ${role}, because ${reason}.`,
      fix,
    ],
  },
);

export const unknownErrorClass = define(
  {
    code: 'unknown-error-class',
    number: 990131,
    severity: 'warning',
    summary: 'A `@throws` tag names a class that the build cannot find, so the OpenAPI document lacks its response.',
  },
  {
    notInScope: (name: string, handled: readonly string[]) => [
      `This tag adds nothing to the OpenAPI document, because ${name} is no class in this file's scope, and no exception handler takes it.${didYouMean(name, handled)}`,
      `Import the class, or state its status, as in @throws {${name}} 409.`,
    ],
  },
);
