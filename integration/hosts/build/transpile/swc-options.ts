import type { JscTarget, Options } from '@swc/core';
import type TS from 'typescript';
import { followsPackage, formatOf } from '../../../../transformer/index.js';
import { ts } from '../typescript.js';

/** Node 20 runs nothing newer than ES2023, so later syntax, such as `using`, is always lowered. */
function targetOf({ target = ts.ScriptTarget.ESNext }: TS.CompilerOptions): JscTarget {
  const { ES2015, ES2023 } = ts.ScriptTarget;
  if (target < ES2015) return 'es5';
  const year = 2015 + (Math.min(target, ES2023) - ES2015);
  return `es${year}` as JscTarget;
}

/** What makes swc emit a file as tsc would under `options`. */
export function swcOptions(file: TS.SourceFile, options: TS.CompilerOptions): Options {
  const { fileName } = file;
  const {
    jsx,
    target = ts.ScriptTarget.ESNext,
    module = ts.ModuleKind.ESNext,
    experimentalDecorators = false,
  } = options;
  const isAutomatic = jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev;
  const react = isAutomatic
    ? {
        runtime: 'automatic' as const,
        importSource: options.jsxImportSource ?? 'react',
        development: jsx === ts.JsxEmit.ReactJSXDev,
      }
    : {
        runtime: 'classic' as const,
        pragma: options.jsxFactory ?? 'React.createElement',
        pragmaFrag: options.jsxFragmentFactory ?? 'React.Fragment',
      };
  return {
    filename: fileName,
    swcrc: false,
    configFile: false,
    inputSourceMap: false,
    inlineSourcesContent: false,
    isModule: true,
    module:
      formatOf(ts, options, file) === 'commonjs'
        ? {
            type: 'commonjs',
            importInterop: options.esModuleInterop === false ? 'none' : 'swc',
            ignoreDynamic: followsPackage(ts, module),
            exportInteropAnnotation: true,
          }
        : { type: module === ts.ModuleKind.Preserve || followsPackage(ts, module) ? 'nodenext' : 'es6' },
    jsc: {
      target: targetOf(options),
      parser: /\.[cm]?jsx?$/.test(fileName)
        ? { syntax: 'ecmascript', jsx: true, decorators: true }
        : { syntax: 'typescript', tsx: fileName.endsWith('x'), decorators: true },
      keepClassNames: true,
      experimental: { keepImportAttributes: true },
      ...(options.rewriteRelativeImportExtensions && { rewriteRelativeImportExtensions: true }),
      transform: {
        react,
        useDefineForClassFields: options.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
        verbatimModuleSyntax: options.verbatimModuleSyntax ?? false,
        ...(experimentalDecorators ? { legacyDecorator: true } : { decoratorVersion: '2022-03' }),
      },
    },
  };
}
