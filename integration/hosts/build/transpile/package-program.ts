import type TS from 'typescript';
import { shareable, sourcePackagesOf } from '../../../../transformer/index.js';
import { createHost } from '../host.js';
import { ts } from '../typescript.js';

const known = new WeakMap<TS.Program, TS.Program>();

/** TypeScript emits no file of a package. So for those, this is a second program of the same parsed files, with them as roots. */
export function programThatEmits(program: TS.Program, file: TS.SourceFile): TS.Program {
  const packages = sourcePackagesOf(ts, program);
  if (!packages.has(file.fileName)) return program;
  let second = known.get(program);
  if (second) return second;

  const options = {
    ...program.getCompilerOptions(),
    ...{ rootDir: '/', composite: false, incremental: false, declaration: false, declarationMap: false },
  };
  const host = createHost(options, undefined);
  const parse = host.getSourceFile.bind(host);
  host.getSourceFile = (name, ...rest) => shareable(program, name) ?? parse(name, ...rest);
  const rootNames = [...program.getRootFileNames(), ...packages.keys()];
  second = ts.createProgram({ rootNames, options, host, projectReferences: program.getProjectReferences() });
  known.set(program, second);
  return second;
}
