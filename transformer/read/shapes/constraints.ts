import { invalidConstraint } from '../../diagnostics/catalogue.js';
import { either } from '../../diagnostics/diagnostic.js';
import { closest } from '../../../runtime/values/suggestion.js';
import type { Constraints, Shape } from '../../model/shape.js';
import type { Location } from '../../model/source.js';
import { memoized, type Reader } from '../reader.js';
import { strayTagsOf, type Doc, type Tag } from '../types/comments.js';
import { reportIfUnknown } from './unknown-constraints.js';

export type ConstraintName = keyof Constraints;

interface TagSyntax {
  readonly expected: string;
  /** Returns `undefined` for an invalid value. */
  readonly parse: (text: string) => number | string | boolean | undefined;
}

interface Domain {
  readonly words: string;
  readonly kinds: readonly Shape['kind'][];
}

/** Prose may follow a value after a space. */
const firstWord = (text: string): string => text.split(/\s/, 1)[0] ?? '';

function numeric(expected: string, isValid: (value: number) => boolean): TagSyntax {
  return {
    expected,
    parse(text) {
      const word = firstWord(text).replace(/(?<=\d)_(?=\d)/g, '');
      return /^[+-]?\.?\d/.test(word) && isValid(Number(word)) ? Number(word) : undefined;
    },
  };
}

const FORMATS = [
  'email',
  'uri',
  'uri-reference',
  'uuid',
  'hostname',
  'ipv4',
  'ipv6',
  'date',
  'time',
  'date-time',
  'time-local',
  'date-time-local',
  'duration',
];

/** OpenAPI's formats that only describe a value, and validate nothing. */
const HINTS = ['password', 'binary', 'byte', 'int32', 'int64', 'float', 'double'];

const COUNT = numeric('a whole number from 0 up', (value) => Number.isSafeInteger(value) && value >= 0);
const BOUND = numeric('a number', Number.isFinite);
const STEP = numeric('a number above 0', (value) => Number.isFinite(value) && value > 0);
const FLAG: TagSyntax = { expected: 'no value', parse: (text) => firstWord(text) !== 'false' };
const FORMAT: TagSyntax = {
  expected: either(FORMATS),
  parse: (text) => FORMATS.find((format) => format === firstWord(text)),
};
const PATTERN: TagSyntax = {
  expected: 'a regular expression that is valid with the u flag, with no slashes around it',
  parse(text) {
    const source = text.split('\n', 1)[0]?.trim() ?? '';
    return isPattern(source) ? source : undefined;
  },
};

function isPattern(source: string): boolean {
  try {
    new RegExp(source, 'u');
  } catch {
    return false;
  }
  return source !== '' && !/^\/(\^.*|.*\$)\/[a-z]*$/.test(source);
}

const STRINGS: Domain = { words: 'strings', kinds: ['string'] };
const TEXTS: Domain = { words: 'strings', kinds: ['string', 'date'] };
const NUMBERS: Domain = { words: 'numbers', kinds: ['number', 'integer', 'bigint'] };
const LISTS: Domain = { words: 'arrays', kinds: ['array', 'tuple'] };
const OBJECTS: Domain = { words: 'objects', kinds: ['object'] };
const SCALARS: Domain = {
  words: 'scalars and arrays of them',
  kinds: ['string', 'number', 'integer', 'bigint', 'boolean', 'date', 'enum', 'array'],
};

const CONSTRAINTS: Readonly<Record<ConstraintName, readonly [TagSyntax, Domain]>> = {
  minLength: [COUNT, STRINGS],
  maxLength: [COUNT, STRINGS],
  pattern: [PATTERN, TEXTS],
  format: [FORMAT, TEXTS],
  minimum: [BOUND, NUMBERS],
  maximum: [BOUND, NUMBERS],
  exclusiveMinimum: [BOUND, NUMBERS],
  exclusiveMaximum: [BOUND, NUMBERS],
  multipleOf: [STEP, NUMBERS],
  minItems: [COUNT, LISTS],
  maxItems: [COUNT, LISTS],
  uniqueItems: [FLAG, LISTS],
  minProperties: [COUNT, OBJECTS],
  maxProperties: [COUNT, OBJECTS],
  coerce: [FLAG, SCALARS],
};

/** What other validators call things. */
const SYNONYMS = new Map([
  ['min', '@minimum, @minLength or @minItems'],
  ['max', '@maximum, @maxLength or @maxItems'],
  ['minlen', '@minLength'],
  ['maxlen', '@maxLength'],
  ['length', '@minLength and @maxLength'],
  ['regex', '@pattern'],
  ['regexp', '@pattern'],
  ['email', '@format email'],
  ['uuid', '@format uuid'],
  ['unique', '@uniqueItems'],
  ['integer', 'the type Int'],
  ['int', 'the type Int'],
]);

export const isConstraintName = (name: string): name is ConstraintName => Object.hasOwn(CONSTRAINTS, name);

const ANY_TAG = new RegExp(`@(${Object.keys(CONSTRAINTS).join('|')})\\b`);

/** A quick test of a text, such as a whole file's. */
export const mayHaveConstraints = (text: string): boolean => ANY_TAG.test(text);

export interface Constraint {
  readonly name: ConstraintName;
  readonly value: number | string | boolean;
  /** A constraint type has no tag, so it gets one that is located at the field or the parameter with that type. */
  readonly tag: Tag;
  readonly isType?: boolean;
}

/** Written as a tag: `@minLength 1`. */
export const asTag = ({ name, value }: Constraint): string => (value === true ? `@${name}` : `@${name} ${value}`);

const typeNameOf = (name: ConstraintName): string => name.replace(/^./, (first) => first.toUpperCase());

/** Written as a type: `MinLength<1>`. */
export function asType({ name, value }: Pick<Constraint, 'name' | 'value'>): string {
  if (value === true) return typeNameOf(name);
  return `${typeNameOf(name)}<${typeof value === 'string' ? `'${value.replace(/['\\]/g, '\\$&')}'` : value}>`;
}

/** Its name in messages. */
export const labelOf = (constraint: Constraint): string =>
  constraint.isType ? asType(constraint) : `@${constraint.name}`;

/** The well-formed constraints of a comment. */
export const wellFormedIn = ({ tags }: Doc): Constraint[] =>
  tags.flatMap((tag): Constraint[] => {
    const { name, text } = tag;
    if (!isConstraintName(name)) return [];
    const value = CONSTRAINTS[name][0].parse(text);
    return value === undefined || value === false ? [] : [{ name, value, tag }];
  });

/** Like `wellFormedIn`, but it also reports the malformed ones. */
export const constraintsIn = memoized((reader, doc: Doc): Constraint[] => {
  for (const tag of doc.tags) if (!tag.isForeign) reportIfFaulty(reader, tag, doc);
  return wellFormedIn(doc);
});

function reportIfFaulty(reader: Reader, tag: Tag, doc: Doc): void {
  const { name, text, location } = tag;
  if (isConstraintName(name)) {
    const [{ parse, expected }] = CONSTRAINTS[name];
    const isHint = name === 'format' && HINTS.includes(firstWord(text));
    if (!isHint && parse(text) === undefined)
      reader.report(invalidConstraint.badValue(location, name, text.split('\n', 1)[0] ?? '', expected));
    return;
  }
  const near = closest(name, Object.keys(CONSTRAINTS));
  const meant = SYNONYMS.get(name.toLowerCase()) ?? (near && `@${near}`);
  if (meant)
    reader.report(invalidConstraint.misspelt(location, name, meant, canReplace(meant, tag) ? meant : undefined));
  else reportIfUnknown(reader, tag, doc);
}

/** Whether `meant` is a single constraint, which is well-formed with the rest of `tag` after it. */
function canReplace(meant: string, tag: Tag): boolean {
  const [, name = '', value = ''] = /^@(\w+)(?: (\w+))?$/.exec(meant) ?? [];
  return isConstraintName(name) && CONSTRAINTS[name][0].parse(`${value} ${tag.text}`.trim()) !== undefined;
}

/** The constraint that a type denotes, if its argument, `text`, is well-formed. Otherwise that is reported. */
export function constraintFromType(
  { report }: Reader,
  name: ConstraintName,
  text: string | undefined,
  location: Location,
): Constraint | undefined {
  const [syntax] = CONSTRAINTS[name];
  if (text === undefined) {
    const value = syntax === PATTERN ? '^[a-z]+$' : syntax === FORMAT ? 'email' : 1;
    report(invalidConstraint.notLiteral(location, typeNameOf(name), asType({ name, value })));
    return undefined;
  }
  // No prose follows an argument, so the spaces and line breaks of a pattern count.
  const value = syntax === PATTERN ? (isPattern(text) ? text : undefined) : syntax.parse(text);
  if (value !== undefined) return { name, value, isType: true, tag: { name, text, location, isForeign: false } };
  const given = syntax === PATTERN || syntax === FORMAT ? text : Number(text);
  report(invalidConstraint.badArgument(location, asType({ name, value: given }), syntax.expected));
  return undefined;
}

/** A `Date` is an instant, which a time with no offset does not identify. */
const domainOf = ({ name, value }: Constraint): Domain =>
  name === 'format' && String(value).endsWith('-local') ? STRINGS : CONSTRAINTS[name][1];

export const appliesTo = (constraint: Constraint, { kind }: Shape): boolean =>
  domainOf(constraint).kinds.includes(kind);

/** A type that `constraint` applies to. */
export function exampleBaseOf(constraint: Constraint): string {
  const domain = domainOf(constraint);
  if (domain === OBJECTS) return 'Record<string, string>';
  return domain === LISTS ? 'string[]' : domain === NUMBERS || domain === SCALARS ? 'number' : 'string';
}

export function reportMisfit({ report }: Reader, constraint: Constraint, type: string, isList: boolean): void {
  const { name, value, tag } = constraint;
  const domain = domainOf(constraint);
  const written = domain === CONSTRAINTS[name][1] ? name : `${name} ${value}`;
  if (constraint.isType)
    report(invalidConstraint.wrongBase(tag.location, asType(constraint), domain.words, type, isList));
  else if (!tag.isForeign) report(invalidConstraint.wrongType(tag.location, written, domain.words, type, isList));
}

export function reportOutOfPlace({ report }: Reader, tags: readonly Tag[], place: string): void {
  for (const { name, location, isForeign } of tags) {
    if (isConstraintName(name) && !isForeign) report(invalidConstraint.wrongPlace(location, name, place));
  }
}

/** Once for a declaration, however many types it is part of. */
export const reportStrayConstraints = memoized((reader, declaration: Parameters<typeof strayTagsOf>[1]): void => {
  const { after, plain, line } = strayTagsOf(reader, declaration);
  reportOutOfPlace(reader, after, 'after the declaration that it is meant for');
  reportOutOfPlace(reader, plain, 'in a comment that starts with one star');
  reportOutOfPlace(reader, line, 'in a // comment');
});
