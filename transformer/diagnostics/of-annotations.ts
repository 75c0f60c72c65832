import { define } from './diagnostic.js';

export const idleAnnotation = define(
  {
    code: 'idle-annotation',
    number: 990401,
    severity: 'error',
    summary: 'An annotation stands where it can have no effect. Where that may be meant, it is only a warning.',
  },
  {
    noBean: (name: string, owner: string) => [
      `@${name} has no effect, because ${owner} is not a bean.`,
      `Mark ${owner} with @Component, and inject it where it is now constructed.`,
    ],
    noMethods: (name: string, owner: string) => [
      `@${name} stands for the public methods of ${owner}, which has none.`,
      'Put it on the methods that need it.',
    ],
    onStatic: (name: string) => [`@${name} has no effect on a static member.`, "Remove 'static', and inject the bean."],
    onUnnamed: (name: string) => [
      `@${name} has no effect on a member with a #private or computed name, which a subclass cannot override.`,
      "Give it a plain name. It may be 'private' or 'protected'.",
    ],
    onField: (name: string) => [
      `@${name} has no effect on a field, which a subclass cannot override.`,
      'Make it a method: write name() { … } in place of name = () => { … }.',
    ],
    onAccessor: (name: string) => [`@${name} has no effect on a getter or a setter.`, 'Make it a method.'],
    onParameter: (name: string) => [`@${name} has no effect on a parameter.`, 'Put it on the method.'],
    onFactoryMethod: (name: string) => [
      `@${name} on a @Bean method has no effect on the bean that the method returns.`,
      `Mark that bean's class with @Component, and put @${name} on the class or on its methods.`,
    ],
    onLookup: (name: string) => [
      `@${name} has no effect on a @Lookup method, which the container replaces.`,
      'Put it on a method of the bean that is looked up.',
    ],
    fromFactory: (name: string, aspect: string, factory: string) => [
      `@${name} cannot be advised by ${aspect}, because the bean comes from ${factory}, and not from the subclass that the container generates.`,
      'Mark the class with @Component and let the container call its constructor, or move the method to a bean that it does construct.',
    ],
    advisedField: (name: string, aspect: string, field: string) => [
      `@${name} cannot be advised by ${aspect} on ${field}, which is a field that a subclass cannot override.`,
      'Make it a method: write name() { … } in place of name = () => { … }.',
    ],
    replaced: (name: string, aspect: string, method: string) => [
      `This assignment replaces ${method} on the instance, where ${aspect}, the aspect of @${name}, cannot reach it.`,
      'Remove it, or bind or wrap the method through this, as in this.name = this.name.bind(this).',
    ],
    hiddenByFactory: (name: string, created: string, factory: string) => [
      `@${name} has no effect on this ${created}, because ${factory} constructs it, and declares another type.`,
      `Mark ${created} with @Component, and let the container construct it.`,
    ],
    ownAspect: (name: string, aspect: string) => [
      `@${name} on ${aspect}.invoke would have the aspect call itself without end.`,
      'Remove the annotation.',
    ],
    noHandler: (name: string, method: string) => [
      `@${name} has no effect on ${method}, which is not a handler. Only interceptors and route.annotation use it.`,
      `Move it to a handler, or add an @Aspect(${name}), which works on any bean's method.`,
    ],
    outOfReach: (name: string, method: string, user: string) => [
      `@${name} has no effect on ${method}, because ${user}, which uses it, is in another application.`,
      `Change 'scan' so that each application with this bean has ${user} too. A method list has no methods of a child application.`,
    ],
    outsidePaths: (name: string, handler: string, interceptor: string, path: string | undefined) => [
      `${handler} has @${name}, but ${interceptor} does not run for it, because its paths leave ${path ?? 'the handler'} out.`,
      `Change 'include' or 'exclude' of ${interceptor}, or remove the annotation.`,
    ],
    notSelected: (name: string, handler: string, interceptor: string) => [
      `${handler} has @${name}, but ${interceptor}, which reads it, does not run for it, because of its option 'on'.`,
      `Add ${name} to 'on' of ${interceptor}, or remove the annotation.`,
    ],
    exempted: (name: string, handler: string, interceptor: string, exemption: string) => [
      `@${name} has no effect on ${handler}, because ${interceptor} does not run where @${exemption} applies.`,
      `Put @${exemption} only on the handlers that need it, or declare it as annotation<boolean>() and write @${exemption}(false) here.`,
    ],
    lifted: (name: string, other: string, method: string, isBySubclass: boolean) => [
      `The class that declares ${method} has @${name}, but @${other} of ${isBySubclass ? 'a subclass' : 'the method that it overrides'} takes its place.`,
      `${isBySubclass ? 'Override the method, and write' : 'Write'} @${name} or @${other} on the method itself, whichever is meant.`,
    ],
    noReader: (name: string, handler: string) => [
      `@${name} has no effect on ${handler}, because the class that reads it is not an interceptor of this application.`,
      "Mark that class with @Interceptor, and make sure that 'scan' includes its file.",
    ],
    nothingToExempt: (name: string, type: string) => [
      `@${name} has no effect, because the check that it exempts from runs only with a bean of type ${type}, and there is none.`,
      `Add a @Component or a @Bean method of type ${type}, or remove the annotation.`,
    ],
    unlisted: (name: string) => [
      `@${name} has no effect, because the package that declares it is not among this project's libraries.`,
      'Add the package to "libraries" in the plugin entry.',
    ],
    unused: (name: string) => [
      `@${name} has no effect, because nothing uses it.`,
      `Add an @Aspect(${name}), an @Interceptor({ on: ${name} }), or a bean that takes AnnotatedMethod<typeof ${name}>[].`,
      "If there is one, make sure that 'scan' includes its file.",
    ],
  },
);

export const asyncAspect = define(
  {
    code: 'async-aspect',
    number: 990402,
    severity: 'error',
    summary: 'An aspect that returns a promise advises a method that returns none.',
  },
  {
    syncMethod: (aspect: string, name: string, method: string, returnType: string) => [
      `${method} returns ${returnType}, but ${aspect}, the aspect of @${name}, would make it return a promise.`,
      'Make the method async. An aspect of your own can instead return just what proceed() returns.',
    ],
    asyncDelegate: (delegate: string, name: string, method: string, returnType: string) => [
      `${method} returns ${returnType}, so it cannot wait for ${delegate}, which @${name} calls first and which may return a promise.`,
      `Make ${method} async.`,
    ],
  },
);

export const invalidAnnotation = define(
  {
    code: 'invalid-annotation',
    number: 990403,
    severity: 'error',
    summary: 'An annotation, its value, its method or its aspect does not meet what the annotation requires.',
  },
  {
    unreadable: (name: string) => [
      `The build cannot tell which annotation @${name} is, so it would have no effect.`,
      'Declare an annotation as const A = annotation(), and write it directly, through a const, or in compose().',
    ],
    onClass: (name: string) => [`@${name} cannot stand on a class.`, 'Put it on each method that needs it.'],
    noValue: (name: string, type: string) => [`@${name} needs a value of type ${type}.`, `Write @${name}(…).`],
    constraint: (name: string, path: string, violation: string) => [
      `${path ? `'${path}' of` : 'The value of'} @${name} ${violation}.`,
      'Correct the value.',
    ],
    notExported: (name: string, value: string) => [
      `Generated code needs ${value} for @${name}, but cannot import it.`,
      `Export ${value} from the top level of its file.`,
    ],
    notAsync: (name: string, method: string, returnType: string, isOnClass: boolean) => [
      `@${name} needs a method that returns a promise, but ${method} returns ${returnType}.`,
      isOnClass
        ? `Make it async or private, or move @${name} from the class to the methods that need it.`
        : 'Make it async.',
    ],
    generator: (name: string, method: string, isOnClass: boolean) => [
      `@${name} needs a call of ${method} to do its work, but that is a generator, whose body runs only as it is iterated.`,
      isOnClass
        ? `Move @${name} from the class to the methods that need it.`
        : `Put @${name} on an async method that is no generator.`,
    ],
    overloaded: (name: string, method: string) => [
      `@${name} needs the types of one signature, but ${method} is overloaded.`,
      'Give it one signature, or split it into several methods.',
    ],
    extraParameter: (name: string, method: string, count: number) => [
      `@${name} calls ${method} with ${['no arguments', 'one argument'][count] ?? `${count} arguments`}, so this parameter would get nothing.`,
      'Remove it. Inject what the method needs into the constructor.',
    ],
    missingParameter: (name: string, method: string, place: number, kind: 'class' | 'codec') => [
      `@${name} needs ${method} to have ${place === 1 ? 'a parameter' : `a parameter at position ${place}`} whose type is ${kind === 'class' ? 'a class' : 'data'}.`,
      'Add that parameter, with its type.',
    ],
    wrongParameter: (name: string, method: string, type: string) => [
      `@${name} passes an instance of ${type} here, which this parameter of ${method} does not accept.`,
      `Declare it as ${type}, or remove it.`,
    ],
    notAClass: (name: string, method: string, type: string) => [
      `@${name} needs this parameter of ${method} to be of a class, but ${type} is not one.`,
      'Declare a class for it. An interface or a type alias does not exist at run time.',
    ],
    contradicts: (name: string, other: string, place: string) => [
      `@${name} and @${other} contradict each other, and both stand on ${place}.`,
      'Remove the one that is not meant.',
    ],
    wrongDelegate: (name: string, method: string, delegate: string, place: number, given: string, taken: string) => [
      `@${name} passes the arguments of ${method} to ${delegate}, but argument ${place} is ${given}, where that takes ${taken}.`,
      `Give ${delegate} the parameters of ${method}, in their order. It may leave out the last ones.`,
    ],
    narrowedClass: (name: string, method: string, type: string, className: string) => [
      `@${name} would call ${method} with every ${className}, and not only with ${type}, because type arguments do not exist at run time.`,
      `Declare a subclass that extends ${type} and take that, or accept every ${className}.`,
    ],
    noInvoke: (aspect: string) => [
      `${aspect} is an @Aspect, but has no invoke method.`,
      "Write 'implements MethodInterceptor', and an invoke(call) that returns call.proceed().",
    ],
    otherValue: (aspect: string, name: string, actual: string, expected: string) => [
      `The value of @${name} is ${actual}, but ${aspect}.invoke expects ${expected}.`,
      `Write MethodInterceptor<${actual}> and MethodInvocation<${actual}>.`,
    ],
    badList: () => [
      'A method list must be an array, and must name one annotation.',
      'Write AnnotatedMethod<typeof A>[], where A is a const that annotation() has made.',
    ],
  },
);
