import { dirname, relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const SOURCE = ['runtime/**/*.ts', 'transformer/**/*.ts', 'integration/**/*.{ts,cts}', 'features/**/*.ts'];
const PHASES = ['transformer/read/', 'transformer/resolve/', 'transformer/validate/', 'transformer/emit/'];
const SHARED_BY_PHASES = ['transformer/model/', 'transformer/diagnostics/'];
const TAKE_A_PROGRAM = ['transformer/compile.', 'transformer/test-isolation.', 'transformer/library-inputs.'];
const FACADE = 'transformer/index.js';
/** The runtime modules that the transformer may run. They do no I/O and keep no state. */
const PURE_RUNTIME = ['runtime/mapping/', 'runtime/values/', 'runtime/api/errors.', 'runtime/api/brand.'];
const COMPILERS = ['typescript', 'ts-patch', '@swc', 'esbuild', 'vite'];
/** The one patch of Fastify that is applied at build. */
const PATCH_OF_BUNDLES = 'integration/adapters/fastify/patches/lazy-requires.js';

/** The folders of integration/hosts/ that each one may import. ts-patch brings its own compiler, and build/ loads another. */
const ON_TOP_OF = {
  compiler: [],
  build: ['compiler'],
  'ts-patch': ['compiler'],
  editor: ['testing', 'build', 'compiler'],
  lsp: ['editor', 'compiler'],
  tsserver: ['editor'],
  cli: ['build', 'compiler', 'lsp'],
  testing: ['build', 'compiler'],
  vite: ['testing', 'build', 'compiler'],
  jest: ['testing', 'build', 'compiler'],
};

const within = (path, ...prefixes) => prefixes.some((prefix) => path.startsWith(prefix));
const isPackage = (target, ...names) => names.some((name) => target === name || target.startsWith(`${name}/`));

/** A feature uses only what any library could: the public API, other features' entry points, and other packages. */
function objectionInFeature(file, target) {
  const [own] = /^features\/[^/]+\//.exec(file) ?? [file];
  if (within(target, own) || /^features\/[^/]+\/index\.js$/.test(target)) return undefined;
  const isInternal = within(
    target,
    'features/',
    'runtime/',
    'transformer/',
    'integration/',
    'prewire/internal/',
    '../',
  );
  const isOutside = within(target, 'test/', 'bench/', 'examples/', 'scripts/', 'dist/');
  return isInternal || isOutside
    ? "A feature imports only 'prewire', and another feature only by its index.js."
    : undefined;
}

/** Why `file` may not import `target`, if it may not. Both are paths from the root, or `target` names a package. */
function objection(file, target, typesOnly) {
  if (within(file, 'features/')) return objectionInFeature(file, target);
  if (within(target, 'features/')) return 'The core knows no feature.';
  if (isPackage(target, 'prewire')) return 'The package imports its own modules by relative path.';
  if (within(target, 'test/', 'bench/', 'examples/', 'scripts/')) return 'That folder does not ship.';
  if (within(target, 'integration/') && !within(file, 'integration/')) return 'Only integration/ imports integration/.';
  if (isPackage(target, 'fastify') && !typesOnly && !within(file, 'integration/')) {
    return "Only integration/ loads Fastify. Use 'import type'.";
  }

  if (target.startsWith('vscode-') && !within(file, 'integration/hosts/lsp/')) return 'Only lsp/ knows the protocol.';

  if (within(file, 'integration/adapters/')) {
    if (within(target, 'integration/hosts/', 'transformer/') || isPackage(target, ...COMPILERS)) {
      return 'An adapter runs in the application, so it never imports a host, the transformer or a compiler.';
    }
  }

  if (within(file, 'integration/hosts/') && within(target, 'transformer/') && target !== FACADE) {
    return 'Hosts reach the transformer only through its facade, transformer/index.ts.';
  }
  if (within(file, 'transformer/') && target === FACADE) return 'The facade is for hosts.';

  const [, host] = /^integration\/hosts\/([^/]+)\//.exec(file) ?? [];
  if (host && within(target, 'integration/') && target !== PATCH_OF_BUNDLES) {
    const allowed = [host, ...(ON_TOP_OF[host] ?? [])].map((folder) => `integration/hosts/${folder}/`);
    if (!within(target, ...allowed)) return `Within integration/, this folder may import only: ${allowed.join(', ')}`;
  }

  if (within(file, 'runtime/')) {
    if (within(target, 'transformer/') || isPackage(target, ...COMPILERS)) {
      return 'The runtime never imports the transformer or a compiler.';
    }
    if (within(file, ...PURE_RUNTIME) && !typesOnly && !within(target, ...PURE_RUNTIME, 'ajv-formats/')) {
      return 'The transformer runs this module too, so it may load only other pure runtime modules.';
    }
  }

  if (within(file, 'transformer/')) {
    if (isPackage(target, 'typescript')) {
      if (!within(file, 'transformer/read/', ...TAKE_A_PROGRAM)) return 'Only read/ knows the compiler.';
      if (!typesOnly) return "The host hands over the compiler instance. Use 'import type'.";
    }
    if (within(target, 'runtime/') && !typesOnly && !within(target, ...PURE_RUNTIME)) {
      return `The transformer may load only the pure runtime modules: ${PURE_RUNTIME.join(', ')}`;
    }
    const folder = [...PHASES, ...SHARED_BY_PHASES].find((prefix) => within(file, prefix));
    if (folder && within(target, 'transformer/') && !within(target, folder, ...SHARED_BY_PHASES)) {
      return 'The phases share only model/ and diagnostics/, which import no phase.';
    }
  }
  return undefined;
}

/** Judges resolved paths, which `no-restricted-imports` cannot: it sees only how a specifier is spelled. */
const importDirections = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const fromRoot = (path) => relative(import.meta.dirname, path).replaceAll(sep, '/');
    const check = (node, typesOnly) => {
      const specifier = node?.value;
      if (typeof specifier !== 'string') return;
      const target = specifier.startsWith('.') ? fromRoot(resolve(dirname(context.filename), specifier)) : specifier;
      const message = objection(fromRoot(context.filename), target, typesOnly);
      if (message) context.report({ node, message });
    };
    return {
      'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression': (node) =>
        check(node.source, (node.importKind ?? node.exportKind) === 'type'),
      TSImportType: (node) => check(node.source, true),
    };
  },
};

export default defineConfig(
  globalIgnores(['**/dist/', '**/.work/', 'test/samples/*/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: SOURCE,
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { prewire: { rules: { 'import-directions': importDirections } } },
    rules: {
      'prewire/import-directions': 'error',
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: ['error', 'always', { null: 'ignore' }],
    },
  },
  {
    // The name in a marker such as Qualifier<T, 'name'> is read by the build, and by no type.
    files: ['runtime/api/*.ts'],
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_(Name|Key|T|RequiredBean|Source)$' },
      ],
    },
  },
);
