import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { textOf } from '../../runtime/config/encoding.js';
import { parseDotenv } from '../../runtime/config/formats/dotenv.js';
import { parseJson } from '../../runtime/config/formats/json.js';
import { parseProperties } from '../../runtime/config/formats/properties.js';
import { parseYaml } from '../../runtime/config/formats/yaml.js';
import { StartError } from '../../runtime/api/start-error.js';
import { anything, fields, integer, read, refusal, text } from './reading.js';

const [ENV, PROPERTIES, YAML, JSON_FILE] = ['.env', 'application.properties', 'application.yaml', 'application.json'];
const SAMPLES = {
  [ENV]: '# a comment\n\n  export APP_NAME = "Café 😀"  # why\nAPP_PAGE_SIZE=20  \n',
  [PROPERTIES]: '# a comment\n! another\n\n  app.name = "Café 😀"  \napp.page-size: 20  \n',
  [YAML]: '---\n# a comment\n\napp:  \n  name:   "Café 😀"  # why\n  page-size: 20  \n---\n',
  [JSON_FILE]: '// a comment\n\n{ "app" : {\n  "name": "Café 😀", /* why */\n  "pageSize": 20,\n} }  \n',
};
const utf16 = (content) => Buffer.from(content, 'utf16le');
const SAVED = {
  plain: (content) => content,
  'with a BOM': (content) => `\uFEFF${content}`,
  'with CRLF': (content) => content.replaceAll('\n', '\r\n'),
  'with CR': (content) => content.replaceAll('\n', '\r'),
  'without a last line end': (content) => content.trimEnd(),
  'as UTF-16LE': (content) => utf16(`\uFEFF${content}`),
  'as UTF-16BE': (content) => utf16(`\uFEFF${content}`).swap16(),
  'as UTF-16LE without a BOM': utf16,
  'as UTF-16BE without a BOM': (content) => utf16(content).swap16(),
};

describe.each(Object.entries(SAMPLES))('%s', (file, content) => {
  test.each(Object.entries(SAVED))('reads the same %s', async (_, save) => {
    const { app } = await read(
      { files: { [file]: save(content) } },
      { app: fields({ name: text, pageSize: integer }) },
    );
    expect(app).toEqual({ name: 'Café 😀', pageSize: 20 });
  });

  test('may be empty', async () => {
    expect(await read({ files: { [file]: '' }, config: { app: 1 } }, { app: integer })).toEqual({ app: 1 });
  });
});

test.each([
  [ENV, 'APP=a#b', 'a#b'],
  [ENV, 'APP= # nothing', ''],
  [ENV, 'APP=a=b c', 'a=b c'],
  [ENV, "APP=it's", "it's"],
  [ENV, "APP=' a\\n # ${b} '", ' a\\n # ${b} '],
  [ENV, 'APP="a\\n\\"b\\" C:\\temp"', 'a\n"b" C:\\temp'],
  [ENV, 'APP="one\r\n\r\ntwo"', 'one\n\ntwo'],
  [PROPERTIES, 'app one, \\\n    two', 'one, two'],
  [PROPERTIES, 'export app=\\u00e9\\t\\:C:\\\\data # kept', 'é\t:C:\\data # kept'],
  [PROPERTIES, 'app="Ann" <ann@a.example>', '"Ann" <ann@a.example>'],
  [PROPERTIES, 'app=\\"a\\"', '"a"'],
  [YAML, 'app: |\n  one\n  two\n', 'one\ntwo\n'],
  [YAML, 'app: "null"', 'null'],
  [YAML, 'app:', ''],
  [YAML, 'base: &b { x: 1, y: 1 }\napp: { y: 2, <<: *b }', { x: '1', y: '2' }],
  [JSON_FILE, '{ "app": [12345678901234567890, "\\u00e9//", null] }', ['12345678901234567890', 'é//', null]],
])('%s: %j', async (file, content, app) => {
  expect(await read({ files: { [file]: content } }, { app: anything })).toEqual({ app });
});

// Each value is the one that java.util.Properties gives.
test.each([
  ['app.a=Re:\\ \napp.b=25', { a: 'Re: ', b: '25' }],
  ['app.a=Re:\\ \r\napp.b=25', { a: 'Re: ', b: '25' }],
  ['app.a=Re:\\ \rapp.b 25', { a: 'Re: ', b: '25' }],
  ['  app.a=Re:\\ \n  app.b:25', { a: 'Re: ', b: '25' }],
  ['app.a=x\\\t\napp.b=x\\\f\napp.c=\\ \\ ', { a: 'x\t', b: 'x\f', c: '  ' }],
  ['app.a=\\ x \\ \n\napp.b=\\ \n  # a comment', { a: ' x  ', b: ' ' }],
  ['app.a=x\\\\\napp.b=y', { a: 'x\\', b: 'y' }],
  ['app.a=x\\\\\\\napp.b=y', { a: 'x\\app.b=y' }],
  ['app.a=x\\\\\\ \napp.b=y', { a: 'x\\ ', b: 'y' }],
  ['app.a=x\\\n  y\\ \napp.b=z', { a: 'xy ', b: 'z' }],
  ['app.a=x\\\r\n\t\f \\ y', { a: 'x y' }],
  ['app.a=x\\', { a: 'x' }],
  ['app.a=x \\\n', { a: 'x ' }],
  ['app.a=x\\\n  \napp.b=y', { a: 'x', b: 'y' }],
  ['app.a=x\\\n#---\napp.b=\\\n  ! y', { a: 'x#---', b: '! y' }],
  ['# no continuation \\\napp.a=x', { a: 'x' }],
  ['\\\n\n\\\n# a comment\n\\\napp.a=x', { a: 'x' }],
  ['app.\\\n  a\\\n  =\\u00\\\n  e9', { a: 'é' }],
  ['app.a\napp.b = = x\napp.c\\:\\=d:y', { a: '', b: '= x', 'c:=d': 'y' }],
])('properties have the lines and escapes of Java: %j', async (content, app) => {
  expect(await read({ files: { [PROPERTIES]: content } }, { app: anything })).toEqual({ app });
});

test('spaces after an escaped one are dropped, as after any value', async () => {
  const files = { [PROPERTIES]: 'app.a=x\\   \napp.b=y\\\\  \napp.c=z' };
  expect(await read({ files }, { app: anything })).toEqual({ app: { a: 'x ', b: 'y\\', c: 'z' } });
});

const ALIAS_BOMB = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join(', ');

test.each([
  [ENV, 'A_B=hunter2\n\na.b=hunter2', 3, 'A_B is already set in .env:1'],
  [ENV, 'A=1\nB="hunter2\nC=2', 2, 'quote is not closed'],
  [ENV, 'A="hunter2\nB="x"', 1, 'quote is not closed'],
  [ENV, 'A=1\nhunter2', 2, 'Expected NAME=value'],
  [ENV, Buffer.from('A=1\r\nB=hunter2é', 'latin1'), 2, 'not valid UTF-8'],
  [ENV, Buffer.concat([Buffer.from('A=1\n'), utf16('B=hunter2')]), 2, 'unknown encoding'],
  [ENV, utf16('A=hunter2').subarray(0, -1), 1, 'cut short'],
  [PROPERTIES, 'a.page-size=hunter2\na.pageSize=2', 2, 'a.pageSize is already set in application.properties:1'],
  [PROPERTIES, 'a=1\nb="hunter2', 2, 'quote is not closed'],
  [PROPERTIES, 'a=C:\\hunter2', 1, 'an unknown escape sequence'],
  [PROPERTIES, 'a=1\n#---\nb=hunter2\nb=2', 4, 'b is already set in application.properties:3'],
  [YAML, 'a:\n  b: hunter2\na.b: 2', 3, 'a.b is already set in application.yaml:2'],
  [YAML, 'a:\n  b: 1\na:\n  c: 2', 3, 'a is already set in application.yaml:1'],
  [YAML, 'a: 1\nb: "hunter2\nc: 2\nd: 3\n', 2, 'not closed'],
  [YAML, 'a: 1\n---\nb: hunter2\nb: 2', 4, 'b is already set in application.yaml:3'],
  [YAML, 'a: &a 1\n---\nb: *a', 3, 'has no anchor'],
  [YAML, 'a:\n\tb: hunter2', 2, 'not tabs'],
  [YAML, 'a:\n\u00a0\u00a0b: hunter2', 2, 'no-break space'],
  [YAML, 'a:\n  b:\u00a0hunter2', 2, 'no-break space'],
  [YAML, 'a:\n  b:\u00a0hunter2\n  c: 1', 2, 'no-break space'],
  [YAML, 'a: *hunter2', 1, 'is an alias'],
  [YAML, 'a: !hunter2', 1, 'is a tag'],
  [YAML, 'a: @hunter2', 1, 'Put it in quotes'],
  [YAML, 'a: {{hunter2}}', 1, 'A key must be text'],
  [YAML, 'a=hunter2', 1, 'Expected "key: value"'],
  [YAML, 'a: &a [*a]', 1, 'an alias refers to itself'],
  [YAML, `{ a0: &a0 x, ${ALIAS_BOMB} }`, 1, 'too many'],
  [YAML, `a: ${'['.repeat(5000)}${']'.repeat(5000)}`, 1, 'nested too deeply'],
  [JSON_FILE, '{ "a": {},\n"a": "hunter2" }', 2, 'a is already set in application.json:1'],
  [JSON_FILE, '{\n"a": "hunter2\n}', 2, 'not closed'],
  [JSON_FILE, '{\n"a": hunter2 }', 2, 'needs double quotes'],
  [JSON_FILE, '{ "a": 1\n"b": 2 }', 2, 'Expected a comma'],
  [JSON_FILE, '{}\n{}', 2, 'one object'],
  [JSON_FILE, `{ "a": ${'['.repeat(5000)}`, 1, 'nested more than'],
])('refusal %#, of %s, gives the line and the cause, and no value', async (file, content, line, cause) => {
  const message = await refusal({ files: { [file]: content } });
  expect(message.split(': ')[0]).toBe(`${file}:${line}`);
  expect(message).toContain(cause);
  expect(message).not.toContain('hunter2');
});

test('formats of one file add to each other, but may not disagree', async () => {
  const files = (properties) => ({ [YAML]: 'app: { a: 1, b: [x, y] }', [PROPERTIES]: properties });
  expect(await read({ files: files('app.a=1\napp.c=2') }, { app: anything })).toEqual({
    app: { a: '1', b: ['x', 'y'], c: '2' },
  });
  expect(await refusal({ files: files('\napp.a=2') })).toContain(
    `${PROPERTIES}:2: app.a has another value in ${YAML}:1.`,
  );
  expect(await refusal({ files: files('app.b[0]=x') })).toContain('app.b has another value');
});

const PIECES = [
  ...'\n\n \t"\'`\\#!=:,.-?|>&*[]{}%\0é',
  '---',
  '<<: ',
  '&a ',
  '*a',
  '${',
  '/*',
  '\\u',
  'export ',
  'null',
  '!!set ',
  '!!omap ',
  '!!binary ',
  'a: ',
];

test.each([
  [ENV, parseDotenv],
  [PROPERTIES, parseProperties],
  [YAML, parseYaml],
  [JSON_FILE, parseJson],
])('any damage to %s gives entries or a located error', (file, parse) => {
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }));
  const property = fc.property(
    fc.array(edit, { maxLength: 6 }),
    fc.constantFrom(...Object.values(SAVED)),
    (edits, save) => {
      const damaged = edits.reduce((content, [place, length, pieces]) => {
        const at = place % (content.length + 1);
        return content.slice(0, at) + pieces.join('') + content.slice(at + length);
      }, SAMPLES[file]);
      let origins;
      try {
        origins = parse(textOf(Buffer.from(save(damaged)), file), file)
          .flat()
          .map(({ origin }) => origin);
      } catch (error) {
        if (!(error instanceof StartError)) throw error;
        origins = [error.message.split(/:? /)[1]];
      }
      for (const origin of origins) expect(origin.replace(file, '')).toMatch(/^:[1-9]\d*$/);
    },
  );
  fc.assert(property, { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 300) });
});
