// What is lost with another framework's decorator, and what to write in its place.

export interface Equivalent {
  readonly loss: string;
  readonly fix: string;
}

type Table = readonly (readonly [names: RegExp, loss: string, fix: string | ((name: string) => string)])[];

const lowerFirst = (word: string): string => word.replace(/^./, (first) => first.toLowerCase());

const FORMATS: Readonly<Record<string, string>> = {
  ...{ IsEmail: 'email', IsUUID: 'uuid', IsUrl: 'uri', IsFQDN: 'hostname', IsIP: 'ipv4' },
  ...{ IsDateString: 'date-time', IsISO8601: 'date-time', IsRFC3339: 'date-time' },
};

const TAGS: Readonly<Record<string, string>> = {
  ...{ Min: '@minimum …', Max: '@maximum …', IsPositive: '@exclusiveMinimum 0', IsNegative: '@exclusiveMaximum 0' },
  ...{ MinLength: '@minLength …', MaxLength: '@maxLength …', Length: '@minLength … @maxLength …' },
  ...{ IsNotEmpty: '@minLength 1', Matches: '@pattern …', IsDivisibleBy: '@multipleOf …' },
  ...{ ArrayMinSize: '@minItems …', ArrayMaxSize: '@maxItems …', ArrayNotEmpty: '@minItems 1' },
  ...{ ArrayUnique: '@uniqueItems' },
  ...Object.fromEntries(Object.entries(FORMATS).map(([name, format]) => [name, `@format ${format}`])),
};

const UNCHECKED = 'it validates nothing';

const OF_VALIDATOR: Table = [
  [new RegExp(`^(${Object.keys(TAGS).join('|')})$`), UNCHECKED, (name) => `Write /** ${TAGS[name]} */ in its place.`],
  [/^IsInt$/, UNCHECKED, "Give the field the type Int, from 'prewire', in its place."],
  [/^IsOptional$/, UNCHECKED, "Mark the field with '?' in its place."],
  [/^(IsIn|IsEnum|Equals)$/, UNCHECKED, 'Give the field an enum or a union of literals as its type, in its place.'],
  [
    /^(IsString|IsNumber|IsBoolean|IsArray|IsObject|IsDate|IsDefined|ValidateNested|Allow)$/,
    UNCHECKED,
    "Remove it: the field's type is already validated.",
  ],
  [
    /^/,
    UNCHECKED,
    'Write the rule as a constraint such as /** @pattern … */, or take the body as Validated<typeof schema>.',
  ],
];

const OF_TRANSFORMER: Table = [
  [
    /^Exclude$/,
    'the excluded field is still read and serialized',
    'Make the field private, or use a type without it, such as Omit<…>.',
  ],
  [
    /^Expose$/,
    'each field is read and sent under its own name',
    'Use a type with just the fields and the names that are meant.',
  ],
  [
    /^Type$/,
    'it converts nothing',
    "Remove it: the field's type decides. To take a number or a boolean as text, write /** @coerce */.",
  ],
  [
    /^/,
    'the value is unchanged',
    'For input, add a Converter bean or use Validated<typeof schema>. For a result, add toJSON().',
  ],
];

const UNDOCUMENTED = 'it adds nothing to the OpenAPI document';

const OF_SWAGGER: Table = [
  [/^ApiTags$/, UNDOCUMENTED, "Import ApiTags from 'prewire' instead."],
  [/^ApiOperation$/, UNDOCUMENTED, 'Write a doc comment on the handler. Its first sentence is the summary.'],
  [
    /^Api(\w+Auth|OAuth2|Security)$/,
    UNDOCUMENTED,
    "Remove it: an Authenticator of 'prewire/security' brings its scheme, which @SecurityScheme can describe.",
  ],
  [
    /^Api\w*Response$/,
    UNDOCUMENTED,
    'Remove it: responses come from the return type and from what is thrown. To describe one, write @returns or @throws in the doc comment.',
  ],
  [/^Api(Consumes|Produces)$/, UNDOCUMENTED, (name) => `Give the mapping the option '${lowerFirst(name.slice(3))}'.`],
  [/^ApiHideProperty$/, 'the field is still in the OpenAPI document', 'Use a type without it, such as Omit<…>.'],
  [
    /^ApiExclude/,
    'this is still in the OpenAPI document',
    "Delete its paths in 'customize', in the 'openapi' option of createApplication.",
  ],
  [
    /^Api(\w*Property\w*|Param|Query|Body|Headers?|Schema|ExtraModels)$/,
    UNDOCUMENTED,
    'Remove it: schemas come from the types. Write a description, an @example or a constraint in a doc comment.',
  ],
  [/^/, UNDOCUMENTED, "Edit the document in 'customize', in the 'openapi' option of createApplication."],
];

const OF_NEST: Table = [
  [
    /^(UseGuards|AuthGuard)$/,
    'no guard protects this',
    "Use an Authenticator and @RolesAllowed or @PreAuthorize, from 'prewire/security', or write an @Interceptor.",
  ],
  [
    /^(SetMetadata|Reflector)$/,
    'no guard reads it',
    "Declare an annotation(), and read it in an @Interceptor({ on: … }). 'prewire/security' has @PermitAll and @RolesAllowed.",
  ],
  [/^Throttle(rGuard)?$/, 'requests are not limited', "Write @RateLimit({ max, window }), from 'prewire/security'."],
  [/^SkipThrottle$/, 'it exempts nothing', 'Remove it: only a handler with @RateLimit is limited.'],
  [/^Cron$/, 'the method is never called', "Write @Scheduled({ cron }), from 'prewire/scheduling'."],
  [/^Interval$/, 'the method is never called', "Write @Scheduled({ fixedRate }), from 'prewire/scheduling'."],
  [/^Timeout$/, 'the method is never called', 'Set a timer in the start() of a Lifecycle bean.'],
  [
    /^(OnEvent|EventsHandler)$/,
    'it gets no event',
    "Write @EventListener, from 'prewire/events', on a method that takes the event's class.",
  ],
  [
    /^(Processor|Process)$/,
    'it gets no job',
    "Write @JobListener, from 'prewire/bullmq', on a method that takes the job's data.",
  ],
  [/^InjectQueue$/, 'it injects nothing', "Inject JobQueues, from 'prewire/bullmq'."],
  [/^Cache(Key|TTL|Interceptor)$/, 'nothing is cached', "Write @Cacheable, from 'prewire/cache'."],
  [/^Transactional$/, 'no transaction begins', "Import Transactional from 'prewire/transactions' instead."],
  [/^UseInterceptors$/, 'its interceptors are skipped', 'Write an @Interceptor whose include covers these paths.'],
  [
    /^(UsePipes|SerializeOptions)$/,
    'it is skipped',
    "Express it in the handler's types, which validate the input and select the fields of the result.",
  ],
  [/^(UseFilters|Catch)$/, 'it handles no error', 'Write an @ExceptionHandler method, here or in a @ControllerAdvice.'],
  [/^(Get|Post|Put|Patch|Delete)$/, 'it maps nothing', (name) => `Write @${name}Mapping, with {id} for :id.`],
  [/^(All|Head|Options|Sse|Version)$/, 'it maps nothing', 'Write @RequestMapping, with {id} for :id.'],
  [/^Controller$/, 'it maps nothing', "Use the @RestController of 'prewire'."],
  [/^HttpCode$/, 'the status is unchanged', 'Write @ResponseStatus.'],
  [/^(Header|Redirect)$/, 'the response is unchanged', 'Return a ResponseEntity with that header.'],
  [/^Render$/, 'nothing is rendered', 'Return a ModelAndView.'],
  [
    /^(Param|Query|Body|Headers)$/,
    'it binds nothing',
    "Use a marker as the parameter's type: PathVariable, RequestParam, RequestBody or RequestHeader.",
  ],
  [
    /^(Req|Request|Res|Response|Ip)$/,
    'it binds nothing',
    'Remove it: the type Exchange, FastifyRequest or FastifyReply is enough.',
  ],
  [/^createParamDecorator$/, 'it binds nothing', "Add an ArgumentResolver bean for the parameter's type."],
  [
    /^Inject/,
    'it injects nothing',
    "Beans are injected by type. To name one, write Qualifier<T, 'name'>, and on a field, @Autowired.",
  ],
  [/^Optional$/, 'the dependency is required', "Mark the parameter with '?'."],
  [/^/, 'it does nothing', (name) => `Remove it, and do the work of '${lowerFirst(name)}' in the bean's own code.`],
];

const TABLES = new Map([
  ['class-validator', OF_VALIDATOR],
  ['class-transformer', OF_TRANSFORMER],
  ['@nestjs/swagger', OF_SWAGGER],
]);

export function equivalentOf(from: string, name: string): Equivalent {
  const table = TABLES.get(from) ?? OF_NEST;
  const [, loss, fix] = table.find(([names]) => names.test(name)) as Table[number];
  return { loss, fix: typeof fix === 'string' ? fix : fix(name) };
}
