import { unknownConstraint } from '../../diagnostics/catalogue.js';
import type { Reader } from '../reader.js';
import type { Doc, Tag } from '../types/comments.js';

// The constraints of Bean Validation, Hibernate Validator, class-validator and JSON Schema, with what to write for each.

const IN_SCHEMA = 'Check the rule in the handler, or in a schema: Validated<typeof schema>.';
const write = (replacement: string): string => `Write ${replacement}.`;
const format = (name: string): string => write(`@format ${name}`);

/** The keywords of JSON Schema that are constraints here too. */
const SCHEMA_KEYWORD =
  /^(format|pattern|multipleOf|uniqueItems|(min|max)(imum|Length|Items|Properties)|exclusiveM(in|ax)imum)$/;

const HINTS: readonly (readonly [names: string, hint: string])[] = [
  ['NotBlank', write(String.raw`/** @pattern \S */, which asks for one character that is no space`)],
  ['NotEmpty IsNotEmpty NonEmpty nonempty notempty', write('@minLength 1 for a string, or @minItems 1 for an array')],
  ['Size', write('@minLength and @maxLength for a string, or @minItems and @maxItems for an array')],
  ['CodePointLength IsByteLength', write('@minLength and @maxLength, which count code points')],
  ['Range', write('@minimum and @maximum')],
  ['DecimalMin DurationMin', write('@minimum or @exclusiveMinimum')],
  ['DecimalMax DurationMax', write('@maximum or @exclusiveMaximum')],
  ['Positive positive IsPositive', write('@exclusiveMinimum 0')],
  ['Negative negative IsNegative', write('@exclusiveMaximum 0')],
  ['PositiveOrZero NonNegative', write('@minimum 0')],
  ['NegativeOrZero NonPositive', write('@maximum 0')],
  ['Digits', write('@maximum for the whole digits, and @multipleOf, such as 0.01, for the fraction')],
  ['IsDivisibleBy DivisibleBy', write('@multipleOf')],
  ['IsLatitude', write('@minimum -90 @maximum 90')],
  ['IsLongitude', write('@minimum -180 @maximum 180')],
  ['IsInt IsLong IsInteger', 'Give it the type Int.'],
  ['AssertTrue', 'Give it the type true.'],
  ['AssertFalse', 'Give it the type false.'],
  ['Null IsEmpty', 'Leave the field out of the type: undeclared fields are dropped.'],
  ['NotNull NonNull IsDefined', "Remove it: a value is required unless its type has '?', undefined or null."],
  ['IsOptional', "Remove it, and mark the field with '?'."],
  ['Valid Validated ValidateNested', 'Remove it: nested objects are always checked.'],
  [
    'IsString IsNumber IsBoolean IsDate IsArray IsObject IsInstance IsFloat IsDouble IsBool',
    'Remove it: a value is always checked against its type.',
  ],
  ['IsEnum IsIn Equals', 'Give it an enum, or a union of literals, as its type.'],
  ['IsEmail', format('email')],
  ['URL IsUrl', format('uri')],
  ['IsUUID', format('uuid')],
  ['IsFQDN', format('hostname')],
  ['IsIP IpAddress', format('ipv4 or @format ipv6')],
  ['IsDateString IsISO8601 IsRFC3339 IsDateTime', format('date-time or @format date')],
  ['IsNumberString IsBooleanString', 'Give it the type number or boolean, and write @coerce.'],
  ['ArrayNotEmpty', write('@minItems 1')],
  ['ArrayMinSize', write('@minItems')],
  ['ArrayMaxSize', write('@maxItems')],
  ['ArrayUnique UniqueElements', write('@uniqueItems')],
  ['IsNotEmptyObject', write('@minProperties 1')],
  [
    `Matches Contains NotContains IsAlpha IsAlphanumeric IsAscii IsBase32 IsBase58 IsBase64 IsDecimal IsHexadecimal
    IsHexColor IsRgbColor IsHSL IsOctal IsLowercase IsUppercase IsMongoId IsJWT IsSemVer IsMACAddress IsPort IsHash
    IsMimeType IsDataURI IsMagnetURI IsMilitaryTime IsPhoneNumber IsMobilePhone IsPostalCode IsLocale IsLatLong IsCurrency
    IsISO31661Alpha2 IsISO31661Alpha3 IsISO31661Numeric IsISO4217CurrencyCode IsISO6391 IsStrongPassword IsMultibyte
    IsFullWidth IsHalfWidth IsVariableWidth IsSurrogatePair IsFirebasePushId IsBIC IsISRC IsEthereumAddress`,
    write('a @pattern'),
  ],
  [
    `Past PastOrPresent Future FutureOrPresent MinDate MaxDate CreditCardNumber LuhnCheck Mod10Check Mod11Check EAN ISBN
    Currency Normalized SafeHtml ScriptAssert ParameterScriptAssert BitcoinAddress NotEquals IsNotIn ArrayContains
    ArrayNotContains ValidateIf ValidateBy ValidatePromise IsJSON IsCreditCard IsIBAN IsISBN IsISIN IsISSN IsEAN IsTimeZone
    IsIdentityCard IsPassportNumber IsTaxId IsBtcAddress minContains maxContains propertyNames dependentRequired
    dependentSchemas contentEncoding contentMediaType contentSchema formatMinimum formatMaximum formatExclusiveMinimum
    formatExclusiveMaximum`,
    IN_SCHEMA,
  ],
  [
    'writeOnly JsonIgnore JsonIgnoreProperties',
    "The field is still sent. Leave it out of the result's type, with Omit if need be.",
  ],
  ['readOnly', "A client can still set the field. Leave it out of the request's type, with Omit if need be."],
  [
    'additionalProperties unevaluatedProperties patternProperties',
    'Remove it: undeclared fields are dropped. To keep them, add an index signature.',
  ],
  ['prefixItems additionalItems unevaluatedItems', 'Give it a tuple type.'],
  ['oneOf anyOf allOf', 'Give it a union or an intersection as its type.'],
];

/**
 * A plain word in lower case, such as `@future` or `@range`, may be a tag of the user's own, and `@readonly` is JSDoc's. So
 * only names of several words also count with the other case of their first letter.
 */
const HINTS_BY_TAG = new Map(
  HINTS.flatMap(([names, hint]) =>
    names.split(/\s+/).flatMap((name) => {
      const [first, rest] = [name.slice(0, 1), name.slice(1)];
      const spellings = /[a-z][A-Z]/.test(name) ? [first.toLowerCase() + rest, first.toUpperCase() + rest] : [name];
      return spellings.map((spelling) => [spelling, hint] as const);
    }),
  ),
);

/** `@type {string}` and `@enum {string}` are JSDoc's. Without the braces they are a schema generator's. */
function hintForTag({ name, text }: Pick<Tag, 'name' | 'text'>): string | undefined {
  if (name === 'type') return /^(integer|int)\b/.test(text) ? HINTS_BY_TAG.get('IsInt') : undefined;
  if (name === 'enum') return /^[^{]/.test(text) ? HINTS_BY_TAG.get('IsEnum') : undefined;
  // typescript-json-schema takes any keyword after this prefix.
  const keyword = /^TJS-(.+)/.exec(name)?.[1];
  if (keyword === undefined) return HINTS_BY_TAG.get(name);
  return SCHEMA_KEYWORD.test(keyword) ? write(`@${keyword}`) : hintForTag({ name: keyword, text });
}

/** Reports `tag` if it is another validator's constraint. */
export function reportIfUnknown({ report }: Reader, tag: Tag, doc: Doc): void {
  const hint = hintForTag(tag);
  if (hint && !isInCodeBlock(tag, doc)) report(unknownConstraint.ofOtherValidator(tag.location, tag.name, hint));
}

/** An example may show decorators. */
function isInCodeBlock(tag: Tag, { description, tags }: Doc): boolean {
  const before = [description, ...tags.slice(0, tags.indexOf(tag)).map(({ text }) => text)].join('\n');
  return before.split('```').length % 2 === 0;
}

/** `@required` and `@nullable` often just repeat what a field's type says. They are reported where it says otherwise. */
export function reportContradicted(
  { report }: Reader,
  docs: readonly Doc[],
  isOptional: boolean,
  takesNull: boolean,
): void {
  for (const { name, text, location, isForeign } of docs.flatMap(({ tags }) => tags)) {
    if (isForeign || (text !== '' && text !== 'true')) continue;
    if (name === 'required' && isOptional)
      report(unknownConstraint.ofOtherValidator(location, name, "To require the field, remove its '?'."));
    if (name === 'nullable' && !takesNull)
      report(unknownConstraint.ofOtherValidator(location, name, "To allow null, add '| null' to its type."));
  }
}
