import type { Location } from '../model/source.js';
import { define, listed, relatedLine, type RelatedLocation } from './diagnostic.js';
import { propose } from './fix.js';

export const invalidConstraint = define(
  {
    code: 'invalid-constraint',
    number: 990108,
    severity: 'error',
    summary: 'A constraint is misspelt, has a bad value, or is placed where it would validate nothing.',
  },
  {
    /** `replacement` is set if it can simply take the place of the tag's name. */
    misspelt: (tag: string, meant: string, replacement: string | undefined) => [
      `@${tag} is not a constraint, so it would validate nothing.`,
      `Did you mean ${meant}?`,
      replacement && propose(`Change @${tag} to ${replacement}`, { kind: 'replace', text: replacement }),
    ],
    badValue: (tag: string, text: string, expected: string) => [
      text ? `'${text}' is not a value for @${tag}.` : `@${tag} has no value.`,
      `It takes ${expected}.`,
    ],
    wrongType: (tag: string, appliesTo: string, type: string, isList: boolean) => [
      `@${tag} applies to ${appliesTo}, not to ${type}.`,
      isList
        ? `For the items write Array</** @${tag} … */ T>, and for the list itself @minItems or @maxItems.`
        : 'Remove it, or change the type.',
    ],
    contradiction: (lower: string, upper: string) => [
      `No value can meet both ${lower} and ${upper}.`,
      'Correct one of the bounds. The constraints of its type alias, and of a field that it overrides, also apply.',
    ],
    twoFormats: (first: string, second: string) => [
      `A value cannot have both the formats ${first} and ${second}.`,
      'Remove one. The constraints of its type alias, and of a field that it overrides, also apply.',
    ],
    besideSchema: (constraint: string) => [
      `${constraint} would have no effect, because a Validated parameter is validated only by its schema.`,
      'Move the rule into the schema.',
    ],
    besideConverter: (constraint: string, converter: string, type: string) => [
      `${constraint} would have no effect, because this value is read only by ${converter}, the Converter<${type}>.`,
      `Remove it, and check the rule in ${converter}.convert, which can throw an HttpError with status 400.`,
    ],
    onRawBody: (constraint: string) => [
      `${constraint} would have no effect, because bytes and streams are not validated.`,
      'Remove it. To limit their size, put @BodyLimit on the method.',
    ],
    wrongPlace: (tag: string, place: string) => [
      `@${tag} is placed ${place}, where it validates nothing.`,
      'Put it in a /** doc comment */ just before the field or the parameter.',
    ],
    badArgument: (constraint: string, expected: string) => [
      `${constraint} has an invalid argument.`,
      `It takes ${expected}.`,
    ],
    notLiteral: (name: string, example: string) => [
      `The argument of ${name} is not one literal, so there is no value to check against.`,
      `Write one, as in ${example}. For a constant, write typeof and its name.`,
    ],
    lostBackslash: (escape: string) => [
      `In a string, '${escape}' is just '${escape.slice(1)}', so this Pattern does not match what it seems to.`,
      `Double the backslash: '\\${escape}'.`,
    ],
    wrongBase: (constraint: string, appliesTo: string, type: string, isList: boolean) => [
      `${constraint} applies to ${appliesTo}, not to ${type}.`,
      isList
        ? `For the items write (T & ${constraint})[], and for the list itself MinItems or MaxItems.`
        : 'Remove it, or change the type.',
    ],
    noBase: (constraint: string, base: string) => [
      `${constraint} has no base type to constrain.`,
      `Write ${base} & ${constraint}.`,
    ],
    notOnValue: (constraint: string, place: string) => [
      `${constraint} is placed ${place}, where it validates nothing.`,
      'Remove it. A template literal type, such as `id-${number}`, can say what the text looks like.',
    ],
  },
);

export const unknownConstraint = define(
  {
    code: 'unknown-constraint',
    number: 990113,
    severity: 'warning',
    summary: "A comment has another validator's constraint, such as `@NotBlank`, which Prewire does not enforce.",
  },
  {
    ofOtherValidator: (tag: string, advice: string) => [
      `@${tag} is not one of Prewire's constraints, so it has no effect.`,
      advice,
    ],
  },
);

export const lostConstraint = define(
  {
    code: 'lost-constraint',
    number: 990114,
    severity: 'warning',
    summary: 'A constraint in a comment or in a schema does not reach the value that it is written for.',
  },
  {
    computed: (subject: string, through: string, lost: readonly RelatedLocation[], type: string) => [
      `${subject} is not validated against ${lost[0]?.message}${lost.length > 1 ? ' and others' : ''}: the build cannot follow a comment through ${through}.`,
      ...listed(lost),
      `Write the constraint there as a type, which is not lost: add '& ${type}' to the type that it constrains.`,
    ],
    tooComplex: (subject: string) => [
      `${subject} has a type that is computed in too many steps for the build to follow comments through it. Constraints in them may not be enforced.`,
      'Use a simpler type. Or write the constraints within it as types, which are not lost, and silence this warning.',
    ],
    stripped: (subject: string, constraint: string, at: Location, file: string, type: string) => [
      `${subject} is not validated against ${constraint}: the comment is missing from ${file}.`,
      relatedLine('written', at),
      `Build that package with 'prewire build' or without "removeComments", or write its constraints as types, such as ${type}.`,
    ],
    removeComments: (constraint: string, type: string) => [
      `"removeComments" strips ${constraint}, and this file's other constraints, from its declarations. A project that imports these types will not enforce them.`,
      `Build with 'prewire build' or without "removeComments", or write the constraints as types, such as ${type}.`,
    ],
    schemaNotRun: (subject: string, schema: string, rule: string, at: Location) => [
      `${subject} has a type that is inferred from '${schema}', but that schema is never run, so its rules, such as ${rule}(), are not enforced.`,
      relatedLine('written', at),
      `Take the whole parameter as Validated<typeof …>, of '${schema}' or of a schema that is built from it.`,
    ],
    derivedFromValidated: (subject: string) => [
      `${subject} has a type that is derived from this Validated, so the schema is never run.`,
      'Derive a schema instead, as with partial() or extend(), and take the whole parameter as Validated<typeof …> of that.',
    ],
    besideConverter: (constraint: string, converter: string, type: string) => [
      `${constraint} has no effect, because this value is read only by ${converter}, the Converter<${type}>.`,
      `Remove it, and check the rule in ${converter}.convert, which can throw an HttpError with status 400.`,
    ],
  },
);
