// What a newcomer does, on a fresh clone of the working tree. These tests need npm's cache or its registry.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, start, succeed, temporaryFolder, writeFiles } from '../support/project.js';

const NPM = {
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  NO_COLOR: '1',
  PORT: '0',
};
const npm = (cwd: string, ...args: string[]) => succeed(cwd, 'npm', args, NPM);

const npx = (cwd: string, ...args: string[]) => npm(cwd, 'exec', '--no', '--', ...args);

const blocksOf = (page: string, language: string) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(
    ([, text]) => text,
  );

const repository = temporaryFolder();
beforeAll(async () => {
  const listed = await succeed(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const name of listed.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, name), join(repository, name));
  }
  const settings = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Snapshot']]) {
    await succeed(repository, 'git', [...settings, ...args]);
  }
});

/** Runs a block of commands as it stands, but for where Prewire comes from. Its last line starts a server. */
async function follow(folder: string, block: string, source: string) {
  const lines = block
    .replace(/\S*prewire-[\d.]+\.tgz/, '"$PREWIRE"')
    .trim()
    .split('\n');
  const printed = await succeed(folder, 'sh', ['-ec', lines.slice(0, -1).join('\n')], { ...NPM, PREWIRE: source });
  const server = start(folder, 'sh', ['-c', lines.at(-1)!], NPM);
  const { origin } = new URL((await server.next(/http:\/\/\S+\n/)).trim());
  expect(await (await fetch(`${origin}/hello/Ada`)).json()).toEqual({ message: 'Hello, Ada' });
  return { printed, server };
}

async function followWithTspc(source: string) {
  const folder = temporaryFolder();
  writeFiles(folder, {
    'tsconfig.json': blocksOf('README.md', 'jsonc')[0],
    'src/main.ts': blocksOf('README.md', 'ts')[0].replace('port: 3000', 'port: 0'),
  });
  const { server } = await follow(
    folder,
    blocksOf('README.md', 'sh').find((block) => block.includes('tspc'))!,
    source,
  );
  await server.stop();
}

let tarball: string;

test('npm start on a fresh clone serves the example and prints a URL to try', async () => {
  const server = start(repository, 'npm', ['start'], NPM);
  const url = (await server.next(/Try http:\/\/\S+\n/)).slice('Try '.length).trim();
  const ask = async (path: string, method = 'GET') => {
    const response = await fetch(url + path, { method });
    return [response.status, await response.json()];
  };
  expect(await ask('')).toEqual([200, expect.arrayContaining([{ id: 1, name: 'Biscuit', adopted: false }])]);
  expect(await ask('/1/adoption', 'POST')).toEqual([201, { id: 1, name: 'Biscuit', adopted: true }]);
  expect(await ask('/1/adoption', 'POST')).toMatchObject([409, { detail: 'Biscuit already has a home.' }]);
  expect(await ask('/1')).toMatchObject([200, { adopted: true }]);
  expect(await ask('/99')).toMatchObject([404, { status: 404 }]);
  expect(await ask('/one')).toMatchObject([400, { status: 400 }]);
  await server.stop();
  expect(await succeed(repository, 'git', ['status', '--porcelain'])).toBe('');
});

test('the tarball holds only what ships, and runs the main job', async () => {
  const destination = temporaryFolder();
  const [{ filename, files }] = JSON.parse(await npm(repository, 'pack', '--json', '--pack-destination', destination));
  const paths: string[] = files.map(({ path }) => path);
  expect(paths.filter((path) => !path.startsWith('dist/')).sort()).toEqual([
    'LICENSE',
    'README.md',
    'package.json',
    'tsserver/package.json',
  ]);
  await followWithTspc((tarball = join(destination, filename)));
});

test('the first steps lead from TypeScript 7 to a tested, running service', async () => {
  const [folder, elsewhere] = [temporaryFolder(), temporaryFolder()];
  const [steps] = blocksOf('docs/getting-started.md', 'sh');
  expect(blocksOf('README.md', 'sh')[0].replace(/ +#.*/g, '')).toBe(steps);
  const { printed, server } = await follow(folder, steps, tarball);
  expect(printed).toContain('2 passed (2)');

  writeFiles(folder, { 'src/visit-controller.ts': blocksOf('docs/getting-started.md', 'ts')[0] });
  const restarted = new URL((await server.next(/http:\/\/\S+\n/)).trim());
  expect(await (await fetch(`${restarted.origin}/visits`, { method: 'POST' })).json()).toEqual({ count: 1 });
  expect(await (await fetch(`${restarted.origin}/docs/swagger-ui-bundle.js`)).text()).toContain('SwaggerUIBundle');
  await server.stop();

  await follow(folder, 'npm run build\nnpm start', tarball).then((built) => built.server.stop());
  expect(await npx(folder, 'tsc', '-v')).toMatch(/^Version 7\./);
  await npx(folder, 'tsc', '--noEmit');
  await npx(folder, 'tsc', '-p', 'test');

  // Run from an installation elsewhere, init names the tarball that this came from, and TypeScript 6.
  await succeed(elsewhere, join(folder, 'node_modules/.bin/prewire'), ['init']);
  await follow(elsewhere, 'npm install --save-dev tsx\nnpm test\nnpm run dev', tarball).then((six) =>
    six.server.stop(),
  );
  expect(await npx(elsewhere, 'tsc', '-v')).toMatch(/^Version 6\./);
  const { output } = await start(elsewhere, 'npm', ['exec', '--no', '--', 'tsx', 'src/main.ts'], NPM).ended;
  expect(output).toContain('[prewire/not-transformed]');
});

test('installed from a git URL, it runs the main job', async () => {
  await followWithTspc(`git+${pathToFileURL(repository)}`);
});
