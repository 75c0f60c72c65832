import { invalidConstraint } from '../../diagnostics/catalogue.js';
import { either } from '../../diagnostics/diagnostic.js';
import { closest } from '../../diagnostics/suggestion.js';
import type { Constraints, Shape } from '../../model/shape.js';
import { remembered, type Reader } from '../reader.js';
import { strayTagsOf, type Doc, type Tag } from '../types/comments.js';

type Name = keyof Constraints;

interface Syntax {
  readonly expected: string;
  /** Gives `undefined` for a bad value. */
  readonly parse: (text: string) => number | string | boolean | undefined;
}

interface Domain {
  readonly words: string;
  readonly kinds: readonly Shape['kind'][];
}

/** Prose may follow a value after a space. */
const firstWord = (text: string): string => text.split(/\s/, 1)[0] ?? '';

function numeric(expected: string, isValid: (value: number) => boolean): Syntax {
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

/** OpenAPI's formats that describe a value and check nothing. */
const HINTS = ['password', 'binary', 'byte', 'int32', 'int64', 'float', 'double'];

const COUNT = numeric('a whole number from 0 up', (value) => Number.isSafeInteger(value) && value >= 0);
const BOUND = numeric('a number', Number.isFinite);
const STEP = numeric('a number above 0', (value) => Number.isFinite(value) && value > 0);
const FLAG: Syntax = { expected: 'no value', parse: (text) => firstWord(text) !== 'false' };
const FORMAT: Syntax = {
  expected: either(FORMATS),
  parse: (text) => FORMATS.find((format) => format === firstWord(text)),
};
const PATTERN: Syntax = {
  expected: 'a regular expression that is valid with the u flag, with no slashes around it',
  parse(text) {
    const source = text.split('\n', 1)[0]?.trim() ?? '';
    try {
      return source === '' || /^\/(\^.*|.*\$)\/[a-z]*$/.test(source) ? undefined : (new RegExp(source, 'u'), source);
    } catch {
      return undefined;
    }
  },
};

const STRINGS: Domain = { words: 'strings', kinds: ['string'] };
const TEXTS: Domain = { words: 'strings', kinds: ['string', 'date'] };
const NUMBERS: Domain = { words: 'numbers', kinds: ['number', 'integer', 'bigint'] };
const LISTS: Domain = { words: 'arrays', kinds: ['array', 'tuple'] };
const OBJECTS: Domain = { words: 'objects', kinds: ['object'] };
const SCALARS: Domain = {
  words: 'scalars and arrays of them',
  kinds: ['string', 'number', 'integer', 'bigint', 'boolean', 'date', 'enum', 'array'],
};

const CONSTRAINTS: Readonly<Record<Name, readonly [Syntax, Domain]>> = {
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

const isName = (name: string): name is Name => Object.hasOwn(CONSTRAINTS, name);

export interface Constraint {
  readonly name: Name;
  readonly value: number | string | boolean;
  readonly tag: Tag;
}

/** The well-formed constraints of a comment. The others are reported. */
export const constraintsIn = remembered(({ report }, doc: Doc): Constraint[] =>
  doc.tags.flatMap((tag): Constraint[] => {
    const { name, text, location, isForeign } = tag;
    if (!isName(name)) {
      const near = closest(name, Object.keys(CONSTRAINTS));
      const meant = SYNONYMS.get(name.toLowerCase()) ?? (near && `@${near}`);
      if (meant && !isForeign) report(invalidConstraint.misspelt(location, name, meant));
      return [];
    }
    if (name === 'format' && HINTS.includes(firstWord(text))) return [];
    const [{ parse, expected }] = CONSTRAINTS[name];
    const value = parse(text);
    if (value === undefined && !isForeign)
      report(invalidConstraint.badValue(location, name, text.split('\n', 1)[0] ?? '', expected));
    return value === undefined || value === false ? [] : [{ name, value, tag }];
  }),
);

/** A `Date` is an instant, which a time with no offset does not name. */
const domainOf = ({ name, value }: Constraint): Domain =>
  name === 'format' && String(value).endsWith('-local') ? STRINGS : CONSTRAINTS[name][1];

export const appliesTo = (constraint: Constraint, { kind }: Shape): boolean =>
  domainOf(constraint).kinds.includes(kind);

export function reportMisfit({ report }: Reader, constraint: Constraint, type: string, isList: boolean): void {
  const { name, value, tag } = constraint;
  const domain = domainOf(constraint);
  const written = domain === CONSTRAINTS[name][1] ? name : `${name} ${value}`;
  if (!tag.isForeign) report(invalidConstraint.wrongType(tag.location, written, domain.words, type, isList));
}

export function reportOutOfPlace({ report }: Reader, tags: readonly Tag[], place: string): void {
  for (const { name, location, isForeign } of tags) {
    if (isName(name) && !isForeign) report(invalidConstraint.wrongPlace(location, name, place));
  }
}

/** Once for a declaration, however many types it is part of. */
export const reportStrayConstraints = remembered((reader, declaration: Parameters<typeof strayTagsOf>[1]): void => {
  const { after, plain, line } = strayTagsOf(reader, declaration);
  reportOutOfPlace(reader, after, 'after what it is meant for');
  reportOutOfPlace(reader, plain, 'in a comment that starts with one star');
  reportOutOfPlace(reader, line, 'in a // comment');
});

/** Reports the constraints on a parameter whose value Prewire does not look into. */
export function reportUnchecked(reader: Reader, docs: readonly Doc[], wording: 'besideSchema' | 'onRawBody'): void {
  for (const { name, tag } of docs.flatMap((doc) => constraintsIn(reader, doc)))
    reader.report(invalidConstraint[wording](tag.location, name));
}
