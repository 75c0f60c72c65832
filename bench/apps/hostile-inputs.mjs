// For each kind of type, the input that makes the most values, faults or work out of the fewest bytes.

/** As many pieces as fit into `size` characters. A text's `<name>` and `<index>` differ for each. */
function fill(size, piece, separator) {
  const pieces = [];
  for (let length = 0; ;) {
    const text = typeof piece === 'string' ? numbered(piece, pieces.length) : piece(pieces.length, size);
    if ((length += text.length + separator.length) > size) return pieces.join(separator);
    pieces.push(text);
  }
}

const name = (index) => `k${index.toString(36)}`;
const numbered = (piece, index) => piece.replace('<name>', name(index)).replace('<index>', index);
const around = (open, close, depth, inner) => (size) =>
  open.repeat(depth) + inner(size - depth * (open + close).length) + close.repeat(depth);
const nest = (open, core, close, depth) => open.repeat(depth) + core + close.repeat(depth);
const list = (piece) => (size) => `[${fill(size - 2, piece, ',')}]`;
const record = (value) => (size) => `{${fill(size - 2, (index) => `"${name(index)}":${value}`, ',')}}`;
const fields = (piece) => (size) => fill(size, piece, '&');
/** Each field spells `objects`, and has a value just long enough to keep them within their limit. */
const steps = (field, objects) => fields(`${field}=`.padEnd(16 * objects + 5, '0'));
const text = (start, piece, end) => (size) => start + fill(size - start.length - end.length, piece, '') + end;
const quoted = (start, piece, end) => text(`"${start}`, piece, `${end}"`);

/** Items as long as a format is tried on. The type takes any string too, so that no fault ends the list early. */
const nearMisses = (format, start, piece, end) =>
  json(`@format ${format}`, `(Formatted['${format}'] | string)[]`, list(quoted(start, piece, end)(16_000)), 204);

/** An integer whose hash in V8 ends in 16 zero bits. Each line undoes one step of that hash. */
function colliding(index) {
  let key = index << 16;
  key ^= key >>> 16;
  key = Math.imul(key, -924_973_511);
  for (let shift = 4; shift < 32; shift *= 2) key ^= key >>> shift;
  key = Math.imul(key, -858_993_459);
  key ^= (key >>> 12) ^ (key >>> 24);
  return String(Math.imul(key + 1, -1_073_774_593));
}

/** V8 hashes only the lowest 64 bits. */
const collidingBigint = (index) => `"${BigInt(index) << 64n}"`;

const DEEP_ARRAYS = list(nest('[', '', ']', 120));
const FAR_INDEXES = list('{"999":1}');

const input = (source, contentType) => (label, type, make, status) => ({
  label,
  source,
  contentType,
  type,
  make,
  status,
});
const json = input('JSON', 'application/json');
const form = input('Form', 'application/x-www-form-urlencoded');
const shiftJis = input('Form', 'application/x-www-form-urlencoded; charset=shift_jis');
const query = input('Query');
const multipart = input('Multipart', 'multipart/form-data; boundary=b');

const part = (field, content, headers = '') =>
  `--b\r\nContent-Disposition: form-data; name="${field}"${headers}\r\n\r\n${content}\r\n`;
const parts = (piece) => (size) => `${fill(size - 7, piece, '')}--b--\r\n`;
const onePart = (field, content, headers) => (size) => `${part(field, content(size - 200), headers)}--b--\r\n`;
const AS_JSON = '\r\nContent-Type: application/json';

const range = (count, spell) => Array.from({ length: count }, (_, index) => spell(index));
const FORMATS = ['email', 'uri', 'uri-reference', 'hostname', 'ipv6', 'duration', 'date-time', 'date-time-local'];

export const declarations = `
type Json = string | number | boolean | null | Json[] | { [name: string]: Json };
type Code = ${range(5000, (index) => `'c${index}'`).join(' | ')};
type Overlap = Overlap[] | [Overlap?];
type Nest = Nest[];
type Sets = Set<Sets>;
type Chain = { next?: Chain; all?: Chain[]; a?: Int } | { next?: Chain; all?: Chain[]; b?: Int };
type Loose = { next: Loose } | Record<string, unknown>;
type Twice = { next: Twice } | { next: Plain };
type Tagged = ${range(50, (index) => `{ t: ${index}; next?: Tagged }`).join(' | ')};
type Untagged = ${range(50, (index) => `{ f${index}: Int }`).join(' | ')};
type Optionals = ${range(20, (index) => `{ f${index}?: Int }`).join(' | ')};
interface Plain { next?: Plain; all?: Plain[] }
interface Tree { n?: Int; /** @uniqueItems */ kids?: Tree[] }
interface Wide { ${range(100, (index) => `f${index}?: Int;`).join(' ')} }
interface Narrow { ${range(12, (index) => `f${index}?: Int;`).join(' ')} }
interface Formatted { ${FORMATS.map((format) => `/** @format ${format} */ '${format}': string;`).join('\n')} }
/** @uniqueItems */ type Unique<T> = T[];
export class Small { a?: Int; b: Int = 1; }
export class Large { ${range(30, (index) => `f${index}?: Int;`).join(' ')} last: Int = 1; }
export const schema = z.unknown();
export const rows = z.array(z.object({ a: z.string(), b: z.string(), c: z.record(z.string(), z.number()) }));`;

/** `status` is the answer at full size. It shows that the input has reached the code that it is meant for. */
export const inputs = [
  json('numbers', 'Int[]', list('1'), 204),
  json('faults', 'Int[]', list('""'), 400),
  json('brackets', 'unknown', (size) => nest('[', '', ']', Math.floor(size / 2)), 400),
  json('nested arrays', 'Nest', DEEP_ARRAYS, 204),
  json('tuples', '[Int?, string?][]', list('[]'), 204),
  json('a record', 'Record<string, Int>', record('1'), 204),
  json('records with an index', 'Record<string, Int>[]', FAR_INDEXES, 204),
  json('maps', 'Map<string, Int>[]', list('{}'), 204),
  json('maps with an index', 'Map<string, Int>[]', FAR_INDEXES, 204),
  json('nested sets', 'Sets', DEEP_ARRAYS, 204),
  json('a set of strings', 'Set<string>', list('"<name>"'), 204),
  json('a set of bigints', 'Set<bigint>', list(collidingBigint), 400),
  json('a set of numbers', 'Set<number>', list('<index>.5'), 204),
  json('a set of colliding numbers', 'Set<Int>', list(colliding), 400),
  json('objects of 100 fields', 'Wide[]', list('{}'), 400),
  json('objects with odd names', 'Wide[]', list('{"<name>":1}'), 204),
  json('intersections', '({ a?: Int } & Record<string, Int>)[]', FAR_INDEXES, 204),
  json('small classes', 'Small[]', list('{}'), 204),
  json('large classes', 'Large[]', list('{}'), 400),
  json('unknown', 'unknown', DEEP_ARRAYS, 204),
  json('a schema', 'Validated<typeof schema>', DEEP_ARRAYS, 204),
  json('a schema, too many issues', 'Validated<typeof rows>', list('{}'), 400),
  json('a schema, many issues', 'Validated<typeof rows>', list('{}'.padEnd(14)), 400),
  json('a schema with an index', 'Validated<typeof rows>', list('{"a":"","b":"","c":{"999":1}}'), 400),
  json('Json, nested', 'Json', DEEP_ARRAYS, 204),
  json('Json, empty arrays', 'Json', list('[]'), 204),
  json('Json, scalars', 'Json', list('true'), 204),
  json('Json with an index', 'Json', list(nest('{"999":', '1', '}', 120)), 204),
  json('a large enum', 'Code[]', list('"c4999"'), 204),
  json('a large enum, faults', 'Code[]', list('0'), 400),
  json('a large enum in a union', '(Code | number)[]', list('1'), 204),
  json('a discriminated union', '(Tagged | string)[]', list('{"t":49}'), 204),
  json('a union of 50 objects', 'Untagged[]', list('{"f49":1}'), 400),
  json('a union with odd names', '(Optionals | Wide)[]', list('{"<name>":1}'), 400),
  json('12 fields with odd names', 'Narrow[]', list('{"<name>":1}'), 204),
  json('a union that always fits', 'Optionals[]', list('{}'), 400),
  json('overlapping arrays', 'Overlap', DEEP_ARRAYS, 400),
  json('overlapping objects', 'Chain[]', list(nest('{"next":', '{}', '}', 120)), 204),
  json(
    'a union with deep faults',
    '(Chain | Json)[]',
    list(nest('{"next":', `{"all":[${'1,'.repeat(99)}1]}`, '}', 120)),
    204,
  ),
  json(
    'a union over unknown',
    'Loose',
    around('{"next":', '}', 120, (size) => `{"all":${list('[]')(size - 8)}}`),
    400,
  ),
  json(
    'a union over a tree',
    'Twice',
    around('{"next":', '}', 120, (size) => `{"all":${list('{}')(size - 8)}}`),
    400,
  ),
  json('faults under long names', 'Json', around(`{"${'k'.repeat(100)}":`, '}', 127, list('[]')), 400),
  json(
    'unique, nested',
    'Tree',
    around('{"kids":[{},', ']}', 60, (size) => `{"kids":${list('{"n":<index>}')(size - 9)}}`),
    204,
  ),
  json('unique numbers', 'Unique<Int>', list('<index>'), 204),
  json('unique unknown', 'Unique<unknown>', list(nest('[', '<index>', ']', 120)), 204),
  json('bigints', 'bigint[]', list(`"${'9'.repeat(1000)}"`), 204),
  json('small bigints', 'bigint[]', list('1'), 204),
  json('dates', 'Date[]', list('"2024-01-31"'), 204),
  json('a long date', 'Date', quoted('2024-01-31T09:30:00.', '1', ''), 400),
  json('a template', '`${string}-${number}.${number}px`', quoted('a-', '1', ''), 400),
  json('a template, run together', '`${number}${number}${string}px`', quoted('', '1', ''), 400),
  nearMisses('email', 'a@', 'a-', '!'),
  nearMisses('uri', 'a://', 'a:/', ' '),
  nearMisses('uri-reference', '//', 'a:', ' '),
  nearMisses('hostname', '', 'a.', '!'),
  nearMisses('ipv6', '', '1:', '!'),
  nearMisses('duration', 'PT', '1', '!'),
  nearMisses('date-time', '2024-01-31T09:30:00.', '1', '!'),
  nearMisses('date-time-local', '2024-01-31T09:30:00.', '1', '!'),

  form('undeclared steps', '{ a?: string }', fields(`<name>${'.999'.repeat(100)}=1`), 204),
  form('undeclared indexes', '{ a?: string }', fields('<name>[999]=1'), 204),
  form('too many objects', 'Record<string, unknown>', fields(`<name>${'.99'.repeat(120)}`), 400),
  form('indexes', 'Record<string, { a?: string }[]>', steps('<name>[999].a', 2), 204),
  form('steps of unknown', 'Record<string, unknown>', steps(`<name>${'.999'.repeat(100)}`, 100), 204),
  form('steps of Json', '{ a: Json }', steps(`a.<name>${'.999'.repeat(100)}`, 100), 204),
  form('steps of a schema', 'Validated<typeof schema>', steps('<name>.999', 1), 204),
  form('steps of a tree', 'Plain', steps(`all.<index>${'.all.99'.repeat(50)}.x`, 101), 204),
  form('steps of a union', 'Chain', steps(`all.<index>${'.next'.repeat(100)}.x`, 101), 204),
  form('a record', 'Record<string, string>', fields('<name>'), 204),
  form('one name', '{ a: string[] }', fields('a'), 204),
  form('a checkbox', '{ a: boolean }', fields('a=0'), 204),
  form('a long name', 'Record<string, unknown>', text('a', '[.', 'a'), 400),
  form('commas', '{ a: (Code | boolean | Date)[] }', text('a=', '1,', '1'), 204),
  form('escapes', '{ a: string[] }', fields('a=%41'), 204),
  form('stray percent signs', '{ a?: string }', fields('%'), 204),
  shiftJis('escapes in Shift JIS', '{ a: string[] }', fields('a=%41'), 204),
  shiftJis('invalid names in Shift JIS', '{ a?: string }', fields('%ff'), 400),

  query('undeclared steps', '{ a?: string }', fields(`<name>${'.999'.repeat(100)}=1`), 204),
  query('steps of unknown', 'Record<string, unknown>', steps(`<name>${'.999'.repeat(100)}`, 100), 204),
  query('steps of Json', '{ a: Json }', steps(`a.<name>${'.999'.repeat(100)}`, 100), 204),
  query('indexes', 'Int[]', fields('value[<index>999]=1'), 204),

  multipart(
    'steps of unknown',
    'Record<string, unknown>',
    parts((index, size) => part(name(index) + '.999'.repeat(60), 'x'.repeat(size / 1000))),
    204,
  ),
  multipart('too many parts', '{ a: string[] }', parts(part('a', '')), 413),
  multipart('long headers', '{ a: string[] }', parts(part('a', '', '; a=b'.repeat(4000))), 204),
  multipart('many headers', '{ a: string[] }', parts(part('a', '', '\r\na:b'.repeat(3500))), 204),
  multipart('near boundaries', '{ a: File }', onePart('a', text('', '\r\n--', 'x'), '; filename="a"'), 204),
  multipart('a JSON part', '{ a: Json }', onePart('a', list('[]'), AS_JSON), 413),
  multipart('JSON text', '{ a: Plain[] }', onePart('a', list('{}')), 413),
  multipart('commas', '{ a: Int[] }', onePart('a', text('', '11,', '1')), 413),
  multipart('a template', '{ a: `${string}-${string}!` }', onePart('a', text('', 'x', '')), 400),
  multipart(
    'unique files',
    '{ a: Unique<File> }',
    parts((index, size) => part('a', String(index).padStart(size / 1000), '; filename="a"')),
    204,
  ),
];
