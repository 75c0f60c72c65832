// What the hosts and applications load at once, which every run of them waits for.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { createProject, ROOT } from '../support/project.js';

/** The built modules that a host's module imports statically, directly or not, as paths within dist/. */
function loadedBy(entry) {
  const paths = new Set([`integration/hosts/${entry}`]);
  for (const path of paths) {
    const text = readFileSync(`${ROOT}/dist/${path}`, 'utf8');
    for (const { moduleSpecifier } of ts.createSourceFile(path, text, ts.ScriptTarget.Latest).statements) {
      if (moduleSpecifier?.text.startsWith('.')) paths.add(posix.join(posix.dirname(path), moduleSpecifier.text));
    }
  }
  return [...paths];
}

test.each(['cli/main.js', 'cli/init/index.js'])('%s loads nothing of the transformer', (entry) => {
  expect(loadedBy(entry).filter((path) => path.startsWith('transformer/'))).toEqual([]);
});

test.each(['cli/build.js', 'ts-patch/index.js', 'vite/index.js'])(
  '%s loads the transformer, but no report',
  (entry) => {
    const loaded = loadedBy(entry);
    expect(loaded).toContain('transformer/compile.js');
    expect(loaded).not.toContain('transformer/reports/application-report.js');
    expect(loaded.filter((path) => /source-report|\/hosts\/(editor|lsp|tsserver)\//.test(path))).toEqual([]);
  },
);

describe('a running application', () => {
  /** The debugger is told of every script that the process has compiled, however it was loaded. */
  const REPORT = `
    import { Session } from 'node:inspector';
    await import('./dist/main.js');
    const session = new Session();
    const urls = [];
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    session.post('Debugger.enable');
    console.log(JSON.stringify(urls));`;

  /** The features and their packages that are loaded by the time of a first answer. */
  async function featuresLoadedWith(imports, annotation) {
    const project = createProject({
      'report.js': REPORT,
      'src/main.ts': `
        import { createApplication, GetMapping, RestController } from 'prewire';
        ${imports}
        @RestController export class Pets { @GetMapping('/') ${annotation} async list() { return ['Rex']; } }
        const app = await createApplication({ logger: false });
        await app.fastify.inject('/');
        await app.close();`,
    });
    expect(await project.prewire('build', '--no-check')).toMatchObject({ code: 0 });
    const pattern = /\/dist\/features\/(\w+)|\/node_modules\/(pg|bullmq|ioredis|croner|lru-cache)\//;
    const names = (await project.run('report.js')).flatMap((url) => pattern.exec(url)?.slice(1).find(Boolean) ?? []);
    return [...new Set(names)];
  }

  test('that imports no feature loads none', async () => {
    expect(await featuresLoadedWith('', '')).toEqual([]);
  });

  test('that imports one loads no other', async () => {
    expect(await featuresLoadedWith("import { Retryable } from 'prewire/retry';", '@Retryable')).toEqual(['retry']);
  });
});
