import { runTimeReads } from '../annotations/definitions.js';
import type { Reader } from '../reader.js';
import { hasCommentConstraints } from '../shapes/lost-constraints.js';
import { entryPointAliasesOf } from '../source/file-summary.js';
import { importedPackages } from '../source/references.js';
import { identify } from '../types/declared-types.js';

/** What the reading of any file may depend on, beyond its imports, as plain data. `readBeans` adds the extensions. */
export const projectFactsOf = (reader: Reader): unknown => ({
  compilerOptions: reader.original.getCompilerOptions(),
  entryPointAliases: [...entryPointAliasesOf(reader)],
  hasCommentConstraints: hasCommentConstraints(reader),
  packages: [...importedPackages(reader)].map(([specifier, module]) => [specifier, module.name]),
  libraries: reader.linked?.entries.map(({ module }) => module),
  annotationsRead: runTimeReads(reader).map(({ annotation, interceptor }) => [
    annotation && identify(reader, annotation),
    interceptor,
  ]),
});
