// Constraints in comments reach other projects through declaration files, which `removeComments` strips.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../support/build.js';
import { createProject, tsconfig } from '../support/project.js';

const DTO = `/** About the file. */

/** Says nothing to the build. */
export interface Note { text: string }
/** @format email */
type Email = string;
export interface Tag { /** @minLength 2 */ name: string; /** @minimum 1 */ count: number;
  /**
   * Whom to ask.
   * @maxLength 9
   */
  owner: Email;
  labels: Array</** @maxLength 3 */ string>;
  size: | /** @maximum 5 */ number | string;
}
export class Order { constructor(/** @maximum 7 */ readonly lines: number) {} }
`;
const OPTIONS = { declaration: true, removeComments: true };

const controller = (
  types,
) => `import { createApplication, PostMapping, RestController, type RequestBody } from 'prewire';
  import type * as dto from 'dto';
  @RestController export class Api {
    ${types.map((type, index) => `@PostMapping('/${index}') take${index}(body: RequestBody<${type}>): void {}`).join('\n')}
  }
  await createApplication();`;

function withPackage(types, files = {}) {
  const project = createProject({
    'dto/package.json': JSON.stringify({ name: 'dto', type: 'module', main: 'dist/index.js' }),
    'dto/tsconfig.json': tsconfig(OPTIONS),
    'dto/src/index.ts': DTO,
    'src/main.ts': controller(types),
    ...files,
  });
  symlinkSync(join(project.folder, 'dto'), join(project.folder, 'node_modules/dto'), 'junction');
  return project;
}

test('prewire build keeps the constraints, and no other comments', async () => {
  const project = withPackage(['dto.Tag', 'dto.Order']);
  expect(await project.prewire('build', '-p', 'dto')).toMatchObject({ code: 0 });

  expect(project.read('dto/dist')['index.d.ts']).not.toMatch(/About the file|Says nothing/);

  await project.build();
  const { Tag, Order } = JSON.parse(project.read()['prewire/openapi.json']).components.schemas;
  expect(Tag.properties).toEqual({
    name: { type: 'string', minLength: 2 },
    count: { type: 'number', minimum: 1 },
    owner: { type: 'string', maxLength: 9, format: 'email', description: 'Whom to ask.' },
    labels: { type: 'array', items: { type: 'string', maxLength: 3 } },
    size: { anyOf: [{ type: 'string' }, { type: 'number', maximum: 5 }] },
  });
  expect(Order.properties.lines).toEqual({ type: 'number', maximum: 7 });
});

test('tspc warns that it strips them, and so does a build that takes a type which has lost one', async () => {
  const project = withPackage(['dto.Note', "Pick<dto.Tag, 'count'>", 'dto.Tag']);
  const own = await project.tspc('-p', 'dto');
  expect(own).toMatchObject({ code: 0, output: expect.stringContaining('"removeComments" strips @format email') });

  const { code, output } = await project.tspc();
  expect(code).toBe(0);
  expect(output.match(/lost-constraint/g)).toHaveLength(1);
  expect(output).toMatch(
    /^src\/main\.ts\(5,.*Field 'count'.* @minimum 1: the comment is missing from dto\/dist\/index\.d\.ts/,
  );
});

test('a source map shows what was stripped', () => {
  const { report } = build({
    'dto.d.ts': 'export interface Tag { mail: Email }\ntype Email = string;',
    'dto.js.map': JSON.stringify({
      sources: ['../original/dto.ts'],
      sourcesContent: ['/** @format email */ type Email = string; export interface Tag { mail: Email }'],
    }),
    'app.ts': `import type { Tag } from './dto.js';
      @RestController export class Api { @PostMapping('/') take(tag: RequestBody<Tag>): void {} }`,
  });
  expect(report).toContain('is not validated against @format email');
});

test('declarations that nobody can import, or that lack the type, lose nothing', () => {
  expect(build(DTO, { compilerOptions: OPTIONS }).report).toBe('');
  const internal =
    'interface Local { /** @minLength 1 */ name: string }\nexport function use(): void { let local: Local; }';
  expect(build({ 'main.ts': internal }, { compilerOptions: OPTIONS }).report).toBe('');
});
