import { fullFormats, type FormatName } from 'ajv-formats/dist/formats.js';
import type { Rules } from './rules.js';

/** The regexes behind the formats recurse, so longer text is rejected without running them. */
const LONGEST = 16_384;

type FormatDefinition = RegExp | ((text: string) => boolean) | { validate(text: string): boolean };

function accepts(definition: FormatDefinition, text: string): boolean {
  if (definition instanceof RegExp) return definition.test(text);
  return typeof definition === 'function' ? definition(text) : definition.validate(text);
}

/** `words` complete "must be a valid". */
function format(name: FormatName, words: string = name): NonNullable<Rules['format']> {
  const definition = fullFormats[name] as FormatDefinition;
  return { name: words, test: (text) => text.length <= LONGEST && accepts(definition, text) };
}

const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?`;
const MONTH_AND_DAY = String.raw`(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31`;
const LEAP_YEAR = String.raw`\d\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00`;

/**
 * What `<input type="time">` and `<input type="datetime-local">` send, with or without seconds. Few validators know these
 * formats, so each is a pattern that the OpenAPI document can give too.
 */
export const LOCAL_PATTERNS = {
  'time-local': `^${TIME}$`,
  'date-time-local': String.raw`^(?:\d{4}-(?:${MONTH_AND_DAY})|(?:${LEAP_YEAR})-02-29)[T ]${TIME}$`,
};

function local(name: keyof typeof LOCAL_PATTERNS, words: string): NonNullable<Rules['format']> {
  const pattern = new RegExp(LOCAL_PATTERNS[name]);
  return { name: words, test: (text) => pattern.test(text) };
}

/** What `@format` can name. */
export const formats = {
  email: format('email', 'email address'),
  uri: format('uri', 'URI'),
  'uri-reference': format('uri-reference', 'URI reference'),
  uuid: format('uuid', 'UUID'),
  hostname: format('hostname'),
  ipv4: format('ipv4', 'IPv4 address'),
  ipv6: format('ipv6', 'IPv6 address'),
  date: format('date', 'date, such as 2024-01-31'),
  time: { hasOffset: true, ...format('time', 'time, such as 09:30:00Z') },
  'date-time': { hasOffset: true, ...format('date-time', 'date and time, such as 2024-01-31T09:30:00Z') },
  'time-local': local('time-local', 'time with no offset, such as 09:30'),
  'date-time-local': local('date-time-local', 'date and time with no offset, such as 2024-01-31T09:30'),
  duration: format('duration', 'duration, such as PT5M'),
};
