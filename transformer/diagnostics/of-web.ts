import type { PlannedRoute } from '../model/plan.js';
import type { Location } from '../model/source.js';
import { define, listed, relatedLine, type RelatedLine, type RelatedLocation } from './diagnostic.js';
import { braceFix, hasColonVariable, pathVariableFixes } from './path-fixes.js';
import { closest, didYouMean } from '../../runtime/values/suggestion.js';

const places = (routes: readonly PlannedRoute[]): RelatedLine[] =>
  listed(routes.map(({ label, location }) => ({ message: label, location })));

export const duplicateMapping = define(
  {
    code: 'duplicate-mapping',
    number: 990101,
    severity: 'error',
    summary: 'Two handlers are mapped to the same requests.',
  },
  {
    same: (request: string, first: PlannedRoute, second: PlannedRoute) => [
      `${request} is mapped twice, with the same conditions.`,
      ...places([first, second]),
      'Change the path or the method of one, or tell them apart by params, headers, consumes or produces.',
    ],
    errorClass: (type: string, owner: string, methods: readonly RelatedLocation[]) => [
      `${owner} has two exception handlers for ${type}.`,
      ...listed(methods),
      'Keep one, or name a different error class in each @ExceptionHandler.',
    ],
    defaults: (routes: readonly PlannedRoute[]) => [
      `${routes.length} methods are marked @DefaultHandler.`,
      ...places(routes),
      'Keep it on one, and give each of the others a mapping, such as @GetMapping.',
    ],
  },
);

export const invalidMapping = define(
  {
    code: 'invalid-mapping',
    number: 990102,
    severity: 'error',
    summary: 'A pattern, a condition or a media type is malformed, or a placeholder has no value.',
  },
  {
    syntax: (what: string, text: string, advice: string) => [`'${text}' is not a valid ${what}.`, advice],
    repeatedVariable: (pattern: string, variable: string) => [
      `'${pattern}' has the variable {${variable}} twice.`,
      'Give each variable a name of its own.',
    ],
    uncombinable: (ofClass: string, ofMethod: string) => [
      `The class's '${ofClass}' and the method's '${ofMethod}' ask for different extensions, so they cannot be combined.`,
      'Give the extension in one of them only.',
    ],
    unresolved: (key: string, known: readonly string[]) => [
      `The placeholder \${${key}} has no value.${didYouMean(key, known)}`,
      `${closest(key, known) ? 'Correct the key, add' : 'Add'} "properties": { "${key}": "…" } to the plugin entry in tsconfig.json, or give a default: \${${key}:value}.`,
    ],
    circular: (key: string) => [
      `The placeholder \${${key}} refers to itself.`,
      `Under "properties" in the plugin entry of tsconfig.json, give "${key}" a value that does not lead back to it.`,
    ],
  },
);

export const unboundParameter = define(
  {
    code: 'unbound-parameter',
    number: 990103,
    severity: 'error',
    summary: 'A handler parameter cannot be bound from the request.',
  },
  {
    unmarked: (name: string, type: string, handler: string, isText: boolean) => [
      `Parameter '${name}' of ${handler} is not bound to any part of the request.`,
      isText
        ? `Write PathVariable<${type}>, RequestParam<${type}> or RequestHeader<${type}> as its type.`
        : `If the client is to send it, write RequestBody<${type}> or RequestParam<${type}>.`,
      !isText &&
        `If the server is to supply it, as with the signed-in user, add a bean that implements ArgumentResolver<${type}>.`,
      !isText && 'If it is a bean, inject it through the constructor.',
    ],
    withinIntersection: (name: string, marker: string, meant: string) => [
      `${marker} is only a part of the type of parameter '${name}', so it does not say where that comes from.`,
      `Put the whole type within it: ${meant}.`,
    ],
    untyped: (name: string, handler: string) => [
      `Parameter '${name}' of ${handler} has no specific type, and is not bound to any part of the request.`,
      'Declare its type inside a marker type such as PathVariable, RequestParam or RequestBody.',
      'For the request itself, use the type Exchange.',
    ],
    decorated: (name: string, decorator: string, type: string | undefined, handler: string) => [
      `Parameter '${name}' of ${handler} is not bound to any part of the request: Prewire does not run @${decorator}.`,
      'If it only names a part of the request, as @Body does, replace it with a marker type such as RequestBody<T>.',
      type
        ? `For what the server must supply, such as the signed-in user, add a bean that implements ArgumentResolver<${type}>.`
        : 'For what the server must supply, such as the signed-in user, declare a type of your own and an ArgumentResolver bean for it.',
    ],
    exempt: (name: string, handler: string, resolver: string, annotation: string) => [
      `Parameter '${name}' of ${handler} is required, but @${annotation} lets requests through for which ${resolver} has no value.`,
      `Make the parameter optional, or remove @${annotation}.`,
    ],
    noSource: (name: string, type: string, source: string) => [
      `Parameter '${name}' has the type ${type}, but no active ${source} is declared to return one.`,
      `Declare ${type} as what one returns. A @Bean method must then return that class, and not just ${source}.`,
    ],
    twoSources: (name: string, markers: readonly string[]) => [
      `Parameter '${name}' is marked both ${markers.join(' and ')}.`,
      'Keep one, or declare two parameters.',
    ],
    rest: (name: string) => [
      `'...${name}' cannot be bound from a request.`,
      `Make it one parameter with an array type, as in ${name}: RequestParam<string[]>.`,
    ],
    bodyTaken: (name: string, other: string) => [
      `Parameters '${other}' and '${name}' both read the body, but a stream can be read only once.`,
      'Keep one of them.',
    ],
    resultOfNothing: (name: string) => [
      `The BindingResult '${name}' follows no parameter whose faults it could hold.`,
      'Put it right after a RequestBody of data, or after a RequestParam of an object type, or remove it.',
    ],
    mayBeInvalid: (name: string, result: string) => [
      `Parameter '${name}' has no value when the BindingResult '${result}' has faults, but its type says that it always has one.`,
      "Add '| undefined' to its type.",
    ],
    preemptsResult: (name: string, handler: string) => [
      `A fault in parameter '${name}' of this @Preconditions method is a 400, so the BindingResult of ${handler} would never hold one.`,
      `Add a BindingResult after '${name}' too, and '| undefined' to its type.`,
    ],
    bodyAfterError: (name: string) => [
      `An exception handler cannot bind the body to '${name}': reading the body may be what failed.`,
      'Declare an Exchange parameter, and read exchange.request.body.',
    ],
    matrixIsOff: (name: string) => [
      `Parameter '${name}' is a MatrixVariable, but matrix variables are disabled.`,
      'Add "matrixVariables": true to the plugin entry in tsconfig.json.',
    ],
    unnamed: (marker: string, handler: string) => [
      `A destructured ${marker} of ${handler} has no name, so it cannot be looked up in the request.`,
      `Give the parameter a name, or write ${marker}<T, 'name'>.`,
    ],
    noSuchVariable: (key: string, route: PlannedRoute, path: string, variables: readonly string[]) => [
      `${route.label} takes the path variable '${key}', but '${path}' has no variable of that name.${didYouMean(key, variables)}`,
      hasColonVariable(path, key)
        ? `Write {${key}} in place of :${key}.`
        : variables.length > 0 && route.paths.length === 1
          ? `Rename the parameter, or write PathVariable<T, '${closest(key, variables) ?? variables[0]}'>.`
          : `Add {${key}} to the path${route.paths.length > 1 ? ', or make the parameter optional' : ''}.`,
      ...pathVariableFixes(key, route, path, variables),
    ],
  },
);

export const unsupportedType = define(
  {
    code: 'unsupported-type',
    number: 990104,
    severity: 'error',
    summary: 'A type cannot be read from a request or a setting, or written to a response.',
  },
  {
    forText: (subject: string, type: string) => [
      `${subject} arrives as text, which cannot be converted to ${type}.`,
      'Use string, number, Int, bigint, boolean, Date, an enum or an array of those.',
      `Or add a bean that implements Converter<${type}>.`,
    ],
    data: (subject: string, isInput: boolean, problem: string, fix: string, use: string | undefined) => [
      `${subject} cannot be ${isInput ? 'validated' : 'serialized'}: ${problem}.`,
      use && `reached from ${use}`,
      fix,
    ],
    tooWide: (subject: string, count: string, limit: string) => [
      `${subject} is an intersection of unions with ${count} combinations, and the limit is ${limit}.`,
      'Give each union a field of its own, or declare one object whose fields are optional.',
    ],
    unreachableClass: (subject: string, name: string, use: string | undefined) => [
      `${subject} cannot be validated: ${name} has methods or defaults, and is not exported.`,
      use && `reached from ${use}`,
      `Write 'export class ${name}'.`,
    ],
    unreachableSchema: (name: string) => [
      `The schema '${name}' is not an export, so generated code cannot import it.`,
      "Write 'export const schema = …' at the top of a file, and Validated<typeof schema>.",
    ],
    mixedResult: (handler: string, type: string) => [
      `${handler} returns either ${type}, which has a ResultHandler, or data that cannot be distinguished from it at run time.`,
      'Return only one of them, or wrap the other in a ResponseEntity.',
    ],
    viewName: (handler: string) => [
      `${handler} names a view, but the application has no views.`,
      'To send a string as the body, mark the class @RestController.',
      'If it only redirects, declare its return type as `redirect:${string}`.',
      "To render a page, add a bean that extends TemplateViewResolver from 'prewire/views'.",
    ],
  },
);

export const ambiguousMapping = define(
  {
    code: 'ambiguous-mapping',
    number: 990105,
    severity: 'warning',
    summary: 'Two handlers tie for some requests, which then get a 500.',
  },
  {
    tie: (first: PlannedRoute, second: PlannedRoute, example: string) => [
      `${first.label} and ${second.label} tie for some requests, which would be answered with a 500.`,
      `for example: ${example}`,
      ...places([first, second]),
      'Make one pattern or condition narrower, or add a mapping for the requests that both match.',
    ],
  },
);

export const unmatchedInclude = define(
  {
    code: 'unmatched-include',
    number: 990106,
    severity: 'warning',
    summary: "An interceptor's include pattern matches no route.",
  },
  {
    idle: (interceptor: string, pattern: string) => [
      `No route matches '${pattern}', so this pattern never applies ${interceptor} to a request.`,
      "Correct the pattern or remove it. '/a/*' covers one segment, and '/a/**' everything under '/a'.",
    ],
  },
);

export const invalidCors = define(
  {
    code: 'invalid-cors',
    number: 990107,
    severity: 'error',
    summary: 'A CORS rule allows credentials from every origin.',
  },
  {
    credentials: (subject: string, other: Location | undefined) => [
      `${subject} allows credentials from origin '*', which would let every site act as the signed-in user.`,
      other && relatedLine('merged with the rule', other),
      "List the origins, as in origins: ['https://app.example'], or drop allowCredentials.",
    ],
  },
);

export const colonVariable = define(
  {
    code: 'colon-variable',
    number: 990109,
    severity: 'warning',
    summary: 'A path has a segment such as `:id`, which is literal text, not a variable.',
  },
  {
    inPath: (name: string) => [
      `':${name}' in a path is not a variable: it matches only the text ':${name}'.`,
      `Write {${name}} in its place.`,
      braceFix(name),
    ],
  },
);

export const missingConverter = define(
  {
    code: 'missing-converter',
    number: 990110,
    severity: 'warning',
    summary: 'A handler `produces` or `consumes` a media type for which there is no message converter.',
  },
  {
    forData: (handler: string, type: string) => [
      `${handler} produces '${type}', but no message converter writes that media type, so it would be sent as JSON.`,
      `Return a string or bytes, add a @MessageConverter whose write method takes the result, or remove '${type}' from produces.`,
    ],
    forBody: (handler: string, type: string) => [
      `${handler} consumes '${type}', but no message converter reads that media type, so such a request would get a 415.`,
      `Bind the body as a string or bytes, add a @MessageConverter with a read method, or remove '${type}' from consumes.`,
    ],
  },
);

export const invalidBodyAdvice = define(
  {
    code: 'invalid-body-advice',
    number: 990130,
    severity: 'error',
    summary: 'The signature of a `ResponseBodyAdvice` does not say what is sent.',
  },
  {
    notGeneric: (method: string) => [
      `${method} is given the result of every handler, so it must take a body of any type.`,
      'Give it one signature, with a type parameter that has no constraint: beforeBodyWrite<T>(body: T): { data: T }.',
    ],
    notData: (method: string, type: string) => [
      `${method} returns ${type}, but its result is always sent as JSON.`,
      'Return data such as { data: body } on every path. Set a status or a header through exchange.reply.',
    ],
    bodyInUnion: (method: string, body: string) => [
      `${method} returns a union of ${body} with a type that is no plain scalar, so it cannot be told which fields may be sent.`,
      'Give the body a field of its own, as in { data: T; error?: Details }.',
    ],
  },
);
