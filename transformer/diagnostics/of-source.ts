import type { Location } from '../model/source.js';
import { define, either, relatedLine } from './diagnostic.js';
import { didYouMean } from '../../runtime/values/suggestion.js';

export const invalidComponent = define(
  {
    code: 'invalid-component',
    number: 990201,
    severity: 'error',
    summary: 'A class is marked as a bean, but the generated container cannot instantiate it.',
  },
  {
    notExported: (name: string) => [
      `${name} is not exported, so the generated container cannot import it.`,
      `Write 'export class ${name}'.`,
    ],
    nested: (name: string) => [
      `${name} is not declared at the top level of its file, so the generated container cannot import it.`,
      "Make it a top-level 'export class' declaration.",
    ],
    abstract: (name: string) => [
      `${name} is abstract, so it cannot be a bean.`,
      'Move the decorator to a concrete subclass, which can still be injected as this type.',
    ],
    ambient: (name: string) => [
      `${name} is an ambient declaration, so it cannot be instantiated.`,
      "Remove 'declare', or the decorator.",
    ],
    needsEntry: (dependent: string) => [
      `${dependent} cannot load until this file has run, and this file awaits the application at its top level.`,
      'Move what that file imports from here into a file of its own.',
    ],
    badResult: (method: string, type: string) => [
      `${method} returns ${type}, which cannot be the type of a bean.`,
      'Declare the class or the interface that it always returns.',
      'For a bean that may be absent, use a condition such as @ConditionalOnProperty.',
    ],
    calledDirectly: (method: string) => [
      `This calls the @Bean method '${method}', which would create a second instance that the container does not manage.`,
      'Add a parameter of its type to the method that calls it, and use that.',
    ],
    badSetting: (key: string, type: string) => [
      `The setting '${key}' cannot be read as ${type}: settings are text, and hold no bytes or files.`,
      'Use a string, such as a path or Base64, and convert it in the constructor.',
    ],
    idleConverter: (name: string) => [
      `${name} is a @MessageConverter that neither reads nor writes.`,
      'Give it a read method, a write method, or both.',
    ],
    declaredTooLate: (name: string, call: Location) => [
      `${name} is declared after the application is started, so it does not exist yet when it is needed.`,
      relatedLine('started', call),
      'Move the class above that line, or into a file of its own.',
    ],
  },
);

export const notConstant = define(
  {
    code: 'not-constant',
    number: 990202,
    severity: 'error',
    summary: "A decorator's argument cannot be evaluated at build time.",
  },
  {
    argument: (decorator: string, reason: string, origin: Location | undefined) => [
      `The argument of @${decorator} must be known at build time, but ${reason}.`,
      origin && relatedLine('the expression is', origin),
      'Use a literal, a const, an enum member, or a template or spread of those.',
    ],
  },
);

export const invalidArgument = define(
  {
    code: 'invalid-argument',
    number: 990203,
    severity: 'error',
    summary: 'The argument of a decorator or a marker type is invalid.',
  },
  {
    bodyNotRead: (interceptor: string) => [
      `${interceptor} reads request.body, but 'beforeBody' runs it before there is one.`,
      "Remove 'beforeBody', or move that check to a second interceptor.",
    ],
    schemeRedefined: (name: string, other: string) => [
      `${other} defines the security scheme '${name}' differently.`,
      'Give each scheme a name of its own, or share one constant.',
    ],
    wrong: (subject: string, expected: string) => [`${subject} must be ${expected}.`],
    unknownKey: (subject: string, key: string, known: readonly string[]) => [
      `${subject} has no option '${key}'.${didYouMean(key, known)}`,
      `Use ${either(known)}.`,
    ],
    noSuchCallback: (option: string, name: string, type: string, known: readonly string[]) => [
      `'${option}' names '${name}', but ${type} has no such method that needs no arguments.${didYouMean(name, known)}`,
      'Correct the name, or wrap the object in a class with @PostConstruct and @PreDestroy methods.',
    ],
    badProfile: (text: string) => [
      `'${text}' is not a profile expression.`,
      "Write a name, '!name', or names joined by & or |, with parentheses where both are used.",
    ],
    idleScan: (pattern: string) => [
      `The scan entry '${pattern}' matches no source file.`,
      "Give a folder, a file or a glob, relative to this file's folder.",
    ],
    unknownParent: () => [
      "The build cannot tell which application 'parent' is.",
      "Pass a const that is set by 'await createApplication(…)', or by a function that returns that.",
    ],
    noSuchMethod: (name: string, suggestion: string) => [
      `@Preconditions names '${name}', but the class has no such method.${suggestion}`,
      'Name a method that returns { etag }, { lastModified } or both.',
    ],
    noErrorClass: (handler: string) => [
      `${handler} does not declare which errors it handles.`,
      'Write @ExceptionHandler(SomeError), or give it a parameter of an error class.',
    ],
    typeOnlyError: (handler: string, type: string) => [
      `${handler} handles ${type}, which is not a class, so it cannot be tested with instanceof.`,
      'Name a class, as in @ExceptionHandler(Error), and tell the cases apart in the method.',
    ],
    wrongErrorType: (handler: string, given: string, taken: string) => [
      `${handler} handles ${given}, but its parameter takes only ${taken}.`,
      `Widen the parameter's type, or remove ${given}.`,
    ],
    unreachableClass: (name: string) => [
      `${name} is not exported, so generated code cannot test errors against it.`,
      `Write 'export class ${name}', at the top level of its file.`,
    ],
    repeated: (target: string) => [`Two entries of args are for ${target}.`, 'Remove one of them.'],
  },
);

export const misplacedDecorator = define(
  {
    code: 'misplaced-decorator',
    number: 990204,
    severity: 'error',
    summary: 'A decorator or an `@autowired` comment is placed where it would have no effect.',
  },
  {
    wrongTarget: (decorator: string, target: string, allowed: readonly string[]) => [
      `@${decorator} cannot be applied to ${target}.`,
      `Put it on ${either(allowed)}.`,
    ],
    onStatic: (decorator: string, target: string) => [
      `@${decorator} cannot be applied to ${target}.`,
      "Remove 'static'.",
    ],
    onUnnamed: (decorator: string) => [
      `@${decorator} cannot be applied to a member with a #private or computed name, which generated code cannot reach.`,
      'Give the member a plain name.',
    ],
    repeated: (decorator: string, first: string, isMapping: boolean) => [
      decorator === first
        ? `@${decorator} is given twice.`
        : `@${decorator} cannot be combined with the @${first} before it.`,
      `Keep one of them.${isMapping ? ' A mapping takes lists, as in { path: [...], method: [...] }.' : ''}`,
    ],
    hiddenMixin: (decorator: string) => [
      `This return type hides the mixin's class, so its @${decorator} would have no effect in the classes that extend it.`,
      'Remove the return type, and let it be inferred.',
    ],
    needsCompany: (decorator: string, owner: string, role: string, fix: string) => [
      `@${decorator} has no effect, because ${owner} is not ${role}.`,
      fix,
    ],
    notAFunction: (member: string) => [
      `${member} is mapped, but it holds no function.`,
      'Map a method, or a field that holds a Node listener or a Fetch handler.',
    ],
    takesArguments: (decorator: string, method: string) => [
      `The @${decorator} method '${method}' is called with no arguments, but it needs some.`,
      'Remove its parameters, and inject what it needs through the constructor.',
    ],
    foreignPart: (part: string) => [
      `compose takes only Prewire's decorators, which the build erases, and '${part}' would be erased with them.`,
      'Apply it directly to the class or the method.',
    ],
    runTimeUse: (decorator: string) => [
      `@${decorator} applies Prewire's decorators at run time, when they do nothing.`,
      'Make it a function that only returns one, or compose(…) of several.',
    ],
    markOnImplementation: () => [
      '@autowired marks the implementation of an overloaded constructor, which is not a candidate.',
      'Move the comment to one of the overload signatures.',
    ],
    badMark: (text: string) => [
      `'${text}' is not a valid @autowired tag.`,
      "Write '@autowired' or '@autowired optional'.",
    ],
    wrongFactoryType: (method: string, owner: string) => [
      `${owner}.${method} does not return ${owner}, so it cannot be one of its constructors.`,
      `Return ${owner} from it, or remove @Autowired.`,
    ],
  },
);

export const invalidOption = define(
  {
    code: 'invalid-option',
    number: 990205,
    severity: 'error',
    summary: 'The plugin entry or the compiler options cannot work.',
  },
  {
    unknown: (key: string, known: readonly string[]) => [
      `The plugin entry in tsconfig.json has no option '${key}'.${didYouMean(key, known)}`,
      `Use ${either(known)}.`,
    ],
    wrong: (key: string, expected: string) => [`'${key}' in the plugin entry of tsconfig.json must be ${expected}.`],
    noOutDir: () => [
      "Prewire writes its container to <outDir>/prewire and never among your sources, but there is no 'outDir'.",
      'Add "outDir": "dist" to "compilerOptions" in tsconfig.json.',
    ],
    outputTaken: (path: string) => [
      `This file would be emitted as ${path}, where Prewire writes its own output.`,
      'Rename the file or its folder.',
    ],
  },
);
