// The command builds with TypeScript 6, whose defaults for some options differ from those of earlier versions.
import { posix } from 'node:path';
import type TS from 'typescript';
import type { Config } from '../../build/config.js';
import { ts } from '../../build/typescript.js';
import { chosenVersion, declaredIn } from './versions.js';

/** An option's default before TypeScript 6. */
export interface OlderDefault {
  readonly value: string | boolean | readonly string[];
  /** Whether TypeScript 6's default would change this project's build. */
  readonly hasChanged: boolean;
  /** The first minor version of TypeScript 5 that knows the option, if not all do. */
  readonly sinceMinor?: number;
}

const DEPRECATIONS = new Set([5101, 5107]);

/** Whether TypeScript 6's own `tsc` refuses these options for being deprecated. */
function hasDeprecated({ options }: Config): boolean {
  const program = ts.createProgram([], { ...options, noLib: true, lib: undefined, types: [] });
  return program.getOptionsDiagnostics().some(({ code }) => DEPRECATIONS.has(code));
}

/** Whether a configuration was written for a TypeScript before 6. */
export function isOlder(config: Config, folder: string): boolean {
  const { options, entry, fileNames } = config;
  if (fileNames.length === 0) return false;
  const chosen = chosenVersion(folder, 'typescript');
  if (chosen && chosen.major < 6) return true;
  // A project with the plugin entry is already built by the command, with TypeScript 6's defaults.
  if (entry) return false;
  // With neither option, an older compiler emitted ES5, which no Node project is written for.
  return hasDeprecated(config) || (!chosen && (options.target ?? options.module) !== undefined);
}

/** The defaults of TypeScript 5 for the options that a configuration leaves out. */
export function olderDefaultsOf(config: Config, folder: string): Map<string, OlderDefault> {
  const { options } = config;
  const { ModuleKind, ScriptTarget } = ts;
  const { target = ScriptTarget.ES5 } = options;
  const module = options.module ?? (target >= ScriptTarget.ES2015 ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  const isCommonJs = module === ModuleKind.CommonJS;
  const followsNode = module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext;
  const hasInterop = followsNode || module === ModuleKind.Preserve;
  const nodeResolution = module === ModuleKind.NodeNext ? 'nodenext' : 'node16';
  const replacesLib = [...declaredIn(folder).keys()].some((name) => name.startsWith('@typescript/lib-'));
  const defaults: Record<string, OlderDefault> = {
    strict: { value: false, hasChanged: true },
    target: { value: targetFor(module), hasChanged: true },
    module: { value: isCommonJs ? 'commonjs' : 'es2015', hasChanged: isCommonJs },
    // Other module formats defaulted to `classic`, which resolves no package, not even Prewire.
    moduleResolution: {
      value: followsNode ? nodeResolution : isCommonJs ? 'node' : 'bundler',
      hasChanged: isCommonJs,
    },
    esModuleInterop: { value: hasInterop, hasChanged: isCommonJs },
    types: { value: globalTypesOf(config, folder), hasChanged: true },
    noUncheckedSideEffectImports: { value: false, hasChanged: hasUnresolvedImport(config), sinceMinor: 6 },
    libReplacement: { value: true, hasChanged: replacesLib, sinceMinor: 8 },
  };
  return new Map(Object.entries(defaults).filter(([key]) => options[key] === undefined));
}

/** Whether TypeScript 6's own `tsc` needs `ignoreDeprecations` for a configuration that has these defaults written out. */
export const needsDeprecations = (config: Config, defaults: ReadonlyMap<string, OlderDefault>): boolean =>
  config.options.ignoreDeprecations !== '6.0' &&
  (hasDeprecated(config) || ['moduleResolution', 'esModuleInterop'].some((key) => defaults.get(key)?.hasChanged));

/**
 * The old default was ES5, whose classes cannot extend Prewire's. ES2021 is the last target that assigns fields as ES5
 * does.
 */
function targetFor(module: TS.ModuleKind): string {
  const { Node16, Node18, Node20, NodeNext } = ts.ModuleKind;
  if (module === Node16 || module === Node18) return 'es2022';
  return module === Node20 ? 'es2023' : module === NodeNext ? 'esnext' : 'es2021';
}

/**
 * Every `@types` package used to be included, and only TypeScript 6 knows `"*"` for that. A transitive one may
 * disappear with its dependent, so it is listed only if it declares nothing but globals.
 */
function globalTypesOf({ options, path }: Config, folder: string): string[] {
  const installed = ts.getAutomaticTypeDirectiveNames({ ...options, types: ['*'] }, ts.sys);
  const fileOf = (name: string): string | undefined =>
    ts.resolveTypeReferenceDirective(name, posix.join(path, '../index.ts'), options, ts.sys)
      .resolvedTypeReferenceDirective?.resolvedFileName;
  const isGlobal = (name: string): boolean => {
    const file = fileOf(name);
    if (file === undefined) return false;
    const text = ts.sys.readFile(file) ?? '';
    return (
      !file.includes('/node_modules/') || !ts.isExternalModule(ts.createSourceFile(file, text, ts.ScriptTarget.Latest))
    );
  };
  const declared = ['node', ...[...declaredIn(folder).keys()].flatMap((name) => /(?<=^@types\/).+/.exec(name) ?? [])];
  // A package that now ships its own types leaves an empty stub under `@types`.
  const usable = declared.filter((name) => (installed.includes(name) ? fileOf(name) : !options.typeRoots));
  const seesPackages = options.typeRoots?.some((root) => root.endsWith('/node_modules/@types'));
  const yetToInstall = seesPackages ? declared.filter((name) => !installed.includes(name)) : [];
  return [...new Set([...usable, ...yetToInstall, ...installed.filter(isGlobal)])].sort();
}

/** Whether some `import 'name'` does not resolve, as that of a style sheet does not. */
function hasUnresolvedImport({ fileNames, options }: Config): boolean {
  return fileNames.some((file) =>
    [...(ts.sys.readFile(file) ?? '').matchAll(/^import\s*['"](?!node:)([^'"]+)/gm)].some(
      ([, name = '']) => !ts.resolveModuleName(name, file, options, ts.sys).resolvedModule,
    ),
  );
}
