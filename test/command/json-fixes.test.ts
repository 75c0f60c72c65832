import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

const project = createProject({
  'src/clock.ts': 'export class Clock {}\n',
  'src/user.ts': `import { Component } from 'prewire';
import { Clock } from './clock.js';
@Component export class User { constructor(readonly clock: Clock) {} }`,
});

test('--json has the related locations and the fixes of a diagnostic', async () => {
  const { diagnostics } = JSON.parse((await project.prewire('check', '--json')).stdout);
  expect(diagnostics).toEqual([
    {
      severity: 'error',
      code: 'missing-bean',
      message: expect.stringContaining('Clock (src/clock.ts:1) has this type'),
      ...{ file: 'src/user.ts', line: 3, column: 53 },
      related: [
        {
          message: 'Clock has this type, but is not a bean: mark it @Component.',
          file: 'src/clock.ts',
          line: 1,
          column: 14,
        },
      ],
      fixes: [
        {
          title: 'Mark Clock @Component',
          edits: [
            {
              file: 'src/clock.ts',
              line: 1,
              column: 1,
              endLine: 1,
              endColumn: 1,
              newText: "import { Component } from 'prewire';\n@Component\n",
            },
          ],
        },
      ],
    },
  ]);
});

test('a person is shown a related location once', async () => {
  const { stderr } = await project.prewire('check');
  expect(stderr.match(/src\/clock\.ts/g)).toHaveLength(1);
});
