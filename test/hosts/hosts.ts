// Builds one project with each host, and runs what comes out.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { builderOf } from '../command/in-process.js';
import { load } from '../support/build.js';
import { COMMAND, start, type Files, type Setup } from '../support/project.js';
import { config, vitestProject } from '../vitest/vitest.js';

const { bundle } = load('../../dist/integration/hosts/build/bundle/index.js');
const { Workspace } = load('../../dist/integration/hosts/build/workspace.js');

/** `src/main.ts` must print one line of JSON. Each host gives that, parsed. */
export function hostsOf(files: Files, setup: Setup) {
  const project = vitestProject(
    {
      ...files,
      'vitest.config.mjs': config(),
      'test/main.test.ts': `
        import { writeFileSync } from 'node:fs';
        import { test } from 'vitest';
        test('main', async () => {
          const printed = new Promise<string>((resolve) => (console.log = resolve));
          await import('../src/main.js');
          writeFileSync('printed.json', await printed);
        });`,
    },
    setup,
  );
  const clean = () => rmSync(join(project.folder, 'dist'), { recursive: true, force: true });

  async function bundled(out: string) {
    clean();
    const { program, compilation } = new Workspace(join(project.folder, 'tsconfig.json'), {}).analyse();
    const entry = join(project.folder, 'src/main.ts');
    const { content, messages } = await bundle(program, compilation, { entry, out, external: [] });
    expect(messages).toEqual([]);
    project.write({ [out]: Buffer.from(content).toString() });
    return project.run(out);
  }

  const hosts = {
    async tsc() {
      clean();
      expect(await project.tsc()).toMatchObject({ code: 0, output: '' });
      return project.run();
    },
    async tspc() {
      clean();
      await project.build();
      return project.run();
    },
    build() {
      clean();
      expect(builderOf(project)()).toEqual([]);
      return project.run();
    },
    async dev() {
      clean();
      const dev = start(project.folder, process.execPath, [COMMAND, 'dev', '--no-check']);
      const printed = await dev.next(/^\{.*\}$|^The application has ended/m);
      dev.signal('SIGTERM');
      const { stdout, output } = await dev.ended;
      expect(stdout || printed, output).toMatch(/^\{/);
      return JSON.parse(stdout);
    },
    bundle: () => bundled('ship/app.mjs'),
    'bundle as CommonJS': () => bundled('ship/app.cjs'),
    async vitest() {
      clean();
      expect((await project.runTests()).results).toEqual({ 'test/main.test.ts': { errors: [], passed: 1 } });
      return JSON.parse(readFileSync(join(project.folder, 'printed.json'), 'utf8'));
    },
  };
  return { project, hosts };
}
