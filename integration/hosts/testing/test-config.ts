import { posix } from 'node:path';
import type { Config } from '../build/config.js';
import { enclosingFolder } from '../build/enclosing-folder.js';
import { ts } from '../build/typescript.js';
import { findTests } from './test-files.js';

/**
 * A project with its tests, which tsconfig.json often leaves out, as ES modules. `extra` are files that the test runner
 * has asked for besides.
 */
export function withTests(config: Config, root: string, extra: ReadonlySet<string>): Config {
  const { options } = config;
  const folder = posix.dirname(config.path);
  options.outDir ??= posix.join(folder, 'dist');
  const present = [...extra].filter((name) => ts.sys.fileExists(name));
  const tests = findTests(root, options.outDir).filter((name) => !isInOtherPackage(name, folder));
  const fileNames = [...new Set([...config.fileNames, ...tests, ...present])];
  Object.assign(options, {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    rootDir: enclosingFolder(fileNames, options.rootDir ?? folder),
    allowJs: true,
    maxNodeModuleJsDepth: 0,
    composite: false,
    declaration: config.entry?.['library'] === true,
  });
  return { ...config, fileNames };
}

/** A test in a nested package belongs to that package, and not to this project. */
function isInOtherPackage(name: string, folder: string): boolean {
  const nearest = ts.findConfigFile(posix.dirname(name), (path) => ts.sys.fileExists(path), 'package.json');
  return nearest !== undefined && posix.dirname(nearest).startsWith(`${folder}/`);
}
