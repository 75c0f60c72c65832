// Users' projects, made outside the checkout, built by the real compiler and run by the real Node.
import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { afterAll, expect, vi } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const PLUGIN = { transform: 'prewire/transformer', transformProgram: true };

export const COMMAND = join(ROOT, 'dist/integration/hosts/cli/main.js');

export const COMPILERS = {
  '5.9': join(ROOT, 'test/support/typescript-5/node_modules/typescript'),
  '6.0': join(ROOT, 'node_modules/typescript'),
};
const TSPC = {
  live: join(ROOT, 'node_modules/ts-patch/bin/tspc.js'),
  cached: join(import.meta.dirname, 'cached-tspc.mjs'),
};
const PATIENCE = { timeout: 240_000, interval: 50 };

/** Node's flags for a compiler that ends before optimised code would pay for itself. */
export const SHORT_RUN = ['--no-opt'];

export const FEW_TYPES = join(import.meta.dirname, 'few-types');

/** Compiler options for a project that needs more of Node's types than few-types/ has. */
export const NODE_TYPES = { typeRoots: undefined };

/** Text by path. `null` deletes the file. */
export type Files = Record<string, string | null>;

export interface Setup {
  typescript?: keyof typeof COMPILERS;
  tspc?: keyof typeof TSPC;
  type?: 'module' | 'commonjs';
  compilerOptions?: Record<string, unknown>;
}

const cleanUps: (() => unknown)[] = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'prewire-')));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (text === null) rmSync(path);
    else writeFileSync(path, text);
  }
}

export function readFiles(folder: string): Record<string, string> {
  if (!existsSync(folder)) return {};
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    names
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name), 'utf8')]),
  );
}

/** Starts a process that ends with the test file at the latest. Its own process group takes its children with it. */
export function start(cwd: string, command: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: 'pipe', detached: true });
  const seen = { stdout: '', stderr: '', output: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
      seen.output += text;
    });
  }
  const ended = new Promise<typeof seen & { code: number | null }>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ ...seen, code }));
  });
  const isRunning = () => child.pid !== undefined && child.exitCode === null && child.signalCode === null;
  const stop = async () => {
    if (!isRunning()) return;
    process.kill(-child.pid!, 'SIGKILL');
    await ended;
  };
  cleanUps.push(stop);

  let read = 0;
  /** Waits for `pattern` in the output that no earlier call has read. */
  async function next(pattern: RegExp) {
    await vi.waitUntil(() => pattern.test(seen.output.slice(read)) || !isRunning(), PATIENCE);
    const unread = seen.output.slice(read);
    expect(unread).toMatch(pattern);
    const match = pattern.exec(unread)!;
    read += match.index + match[0].length;
    return match[0];
  }
  return { ended, next, stop, signal: (name: NodeJS.Signals) => child.kill(name) };
}

/** Runs a command that must succeed, and gives what it printed. */
export async function succeed(...command: Parameters<typeof start>) {
  const { code, stdout, output } = await start(...command).ended;
  expect(code, output).toBe(0);
  return stdout;
}

export const tsconfig = (compilerOptions: Setup['compilerOptions'] = {}, rest: object = { include: ['src'] }) =>
  JSON.stringify({
    compilerOptions: {
      target: 'es2022',
      lib: ['es2023'],
      module: 'nodenext',
      types: ['node'],
      typeRoots: [FEW_TYPES],
      rootDir: 'src',
      outDir: 'dist',
      strict: true,
      skipLibCheck: true,
      plugins: [PLUGIN],
      ...compilerOptions,
    },
    ...rest,
  });

/** A project with the built package linked into its node_modules. */
export function createProject(files: Files, setup: Setup = {}) {
  const { typescript = '6.0', type = 'module', compilerOptions } = setup;
  const folder = temporaryFolder();
  writeFiles(folder, {
    'package.json': JSON.stringify({ type }),
    'tsconfig.json': tsconfig(compilerOptions),
    ...files,
  });
  mkdirSync(join(folder, 'node_modules/@types'), { recursive: true });
  symlinkSync(ROOT, join(folder, 'node_modules/prewire'), 'junction');
  for (const name of ['fastify', '@types/node']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name), 'junction');
  }

  const tspc = (args: string[]) =>
    start(folder, process.execPath, [...SHORT_RUN, TSPC[setup.tspc ?? 'cached'], ...args], {
      TSP_COMPILER_TS_PATH: COMPILERS[typescript],
      // ts-patch's lock on its cache is not atomic, so each test worker has its own.
      TSP_CACHE_DIR: join(ROOT, 'node_modules/.cache', `ts-patch-${process.env.VITEST_POOL_ID}`),
    });

  return {
    folder,
    write: (changes: Files) => writeFiles(folder, changes),
    read: (subfolder = 'dist') => readFiles(join(folder, subfolder)),
    tspc: (...args: string[]) => tspc(args).ended,
    /** The compiler without ts-patch, which ignores the plugin. */
    tsc: () => start(folder, process.execPath, [...SHORT_RUN, join(COMPILERS[typescript], 'bin/tsc')]).ended,
    node: (...args: string[]) => start(folder, process.execPath, args).ended,
    prewire: (...args: string[]) => start(folder, process.execPath, [COMMAND, ...args]).ended,
    watch: (...args: string[]) => tspc([...args, '--watch', '--preserveWatchOutput']),

    /** Builds, and expects success without a word. */
    async build(...args: string[]) {
      const { code, output } = await tspc(args).ended;
      expect({ code, output }).toEqual({ code: 0, output: '' });
    },
    /** Runs a program that prints JSON and must end by itself. */
    async run(entry = 'dist/main.js') {
      const { code, stdout, stderr } = await start(folder, process.execPath, [entry]).ended;
      expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
      return JSON.parse(stdout);
    },
  };
}

export type Project = ReturnType<typeof createProject>;
