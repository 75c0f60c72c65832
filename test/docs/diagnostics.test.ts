// docs/diagnostics.md is generated here. After a change to the catalogue: npx vitest run test/docs -u
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { load } from '../support/build.js';
import { ROOT } from '../support/project.js';

const kinds = Object.values(load('../../dist/transformer/diagnostics/catalogue.js'))
  .filter(({ code }) => code)
  .sort((a, b) => a.number - b.number);

/** The codes that only a running application gives. */
const AT_RUN_TIME = {
  'not-transformed': 'The code was built or run without Prewire. The message lists the ways to build it.',
  'build-failed': '`tspc` emitted in spite of errors, which the message repeats.',
  'start-failed': "A bean's constructor or callback threw, or an option is wrong. `cause` holds the original error.",
  'suspicious-configuration': 'A warning at start: a line of the settings is probably not read as it was meant.',
  'invalid-configuration': 'Settings are missing or wrong, or a file of them cannot be read. All are listed.',
  'invalid-override': 'An entry of `overrides` matches no active bean, or several, or lacks a member that is used.',
  'no-request': 'A request bean or the `Exchange` is asked for outside a request.',
  'hidden-mapping': "A warning: one of Fastify's own routes takes a mapping's requests.",
  'destroy-failed':
    'Logged: a `@PreDestroy` method threw. The others still ran. Thrown by `close()` if one outlasts `shutdown.timeout`.',
  'shutdown-timeout':
    'Logged: closing cut a request off, or outlasted `shutdown.timeout`, and then the process exits with 1.',
  'slow-start': 'Logged every 10 seconds of a start, with the bean that it is waiting for.',
};

const filesIn = (folder, pattern) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => readFileSync(join(ROOT, folder, name), 'utf8'));

/** The first message of each code in the sample of that name, or else in any. */
function exampleOf(code) {
  const own = readdirSync(join(ROOT, 'test/samples')).includes(code)
    ? filesIn(`test/samples/${code}`, /expected\.txt$/)
    : [];
  const printed = [
    ...own,
    ...filesIn('test/samples', /expected\.txt$/),
    ...filesIn('test/libraries', /^faults\.txt$/),
    ...filesIn('test/hosts', /^crash\.txt$/),
  ].join('');
  return new RegExp(`^.*\\[prewire/${code}\\].*(\\n  .*)*`, 'm').exec(printed)[0];
}

test('the page lists the catalogue', async () => {
  const page = `# Diagnostics

Every message starts with \`[prewire/code]\`, says what is wrong, and ends with the fix. An error fails the build; a warning does so only under [\`strict\`](warnings.md). A fault that only some [profiles or settings](profiles.md) bring about is given at start instead, with the same text.

This page is generated from the catalogue in \`transformer/diagnostics/\`.

| Code | Number | Severity | Meaning |
| - | - | - | - |
${kinds.map(({ code, number, severity, summary }) => `| [\`${code}\`](#${code}) | TS${number} | ${severity} | ${summary} |`).join('\n')}

## At run time

| Code | Meaning |
| - | - |
${Object.entries(AT_RUN_TIME)
  .map(([code, meaning]) => `| \`${code}\` | ${meaning} |`)
  .join('\n')}

## Examples

${kinds.map(({ code }) => `### ${code}\n\n\`\`\`text\n${exampleOf(code)}\n\`\`\``).join('\n\n')}
`;
  await expect(await format(page, { parser: 'markdown' })).toMatchFileSnapshot(join(ROOT, 'docs/diagnostics.md'));
});

test('it lists every code that the source spells, and no other', () => {
  const source = ['runtime', 'integration', 'transformer'].flatMap((folder) => filesIn(folder, /\.ts$/)).join('');
  const spelled = new Set([...source.matchAll(/\[prewire\/([a-z-]+)\]/g)].map(([, code]) => code));
  const beyond = [...spelled].filter((code) => !kinds.some((kind) => kind.code === code));
  expect(beyond.sort()).toEqual(Object.keys(AT_RUN_TIME).sort());
});
