import { define, listed, type RelatedLocation } from './diagnostic.js';

const namedBy = (user: string | undefined): string => (user ? `the library '${user}'` : "the 'libraries' option");

export const missingLibrary = define(
  {
    code: 'missing-library',
    number: 990301,
    severity: 'error',
    summary: 'A package that is named as a library is not installed, or has no manifest.',
  },
  {
    notInstalled: (name: string, user: string | undefined) => [
      `Cannot find the package '${name}', which ${namedBy(user)} names.`,
      "Add it to this project's own dependencies and install it, as the generated container imports it by name.",
    ],
    peer: (user: string, names: readonly string[]) => [
      names.length > 1
        ? `${user} needs the packages '${names.join("' and '")}', which are not installed.`
        : `${user} needs the package '${names.join()}', which is not installed.`,
      `Run 'npm install ${names.join(' ')}'.`,
    ],
    swaggerUi: () => [
      "Swagger UI needs the package 'swagger-ui-dist', which is not installed.",
      "Run 'npm install swagger-ui-dist'.",
      'To keep it from reporting the installation, first add "scarfSettings": { "enabled": false } to package.json.',
    ],
    noManifest: (name: string, folder: string) => [
      `The package '${name}' has no prewire/manifest.json beside its declaration files.`,
      `looked in ${folder}`,
      'Build it first, with "library": true in its plugin entry, and publish that file with it.',
    ],
    underTspc: (name: string) => [
      `The library '${name}' has only TypeScript sources, and tspc does not compile packages.`,
      `Build with 'prewire build', which compiles them too. Or give the package a build with "library": true, and point its "exports" at that.`,
    ],
    fromSource: (name: string, file: string) => [
      `This project compiles ${file}, a source of the library '${name}', so that file's classes would exist twice.`,
      "Import the package by name and point its types at its declaration files, or remove it from 'libraries'.",
    ],
  },
);

export const invalidManifest = define(
  {
    code: 'invalid-manifest',
    number: 990302,
    severity: 'error',
    summary: "A library's manifest is damaged, or too new to read.",
  },
  {
    broken: (name: string, path: string, reason: string) => [
      `The manifest of '${name}' cannot be read: ${reason}.`,
      `see ${path}`,
      'Install the package again, or rebuild it.',
    ],
    unknownVersion: (name: string, version: number, known: number, writer: string | undefined) => [
      `The manifest of '${name}' has version ${version}, and this release of Prewire reads up to version ${known}.`,
      `Upgrade prewire${writer ? ` to ${writer} or later` : ''}, or use an earlier release of '${name}'.`,
    ],
    unknownSyntax: (name: string, path: string, compiler: string) => [
      `The manifest of '${name}' holds an outline of ${path} that TypeScript ${compiler} cannot parse.`,
      'Upgrade typescript to the release that built the library, or install the package again.',
    ],
  },
);

export const duplicatePackage = define(
  {
    code: 'duplicate-package',
    number: 990303,
    severity: 'error',
    summary: 'Two incompatible copies of Prewire or of a library are installed.',
  },
  {
    runtime: (name: string, theirs: string, ours: string) => [
      `The library '${name}' loads another version of Prewire than this project does, and the two cannot work together.`,
      `library: ${theirs}`,
      `project: ${ours}`,
      `Make prewire a peer dependency of '${name}', and run 'npm dedupe'.`,
    ],
    library: (name: string, user: string, theirs: string, ours: string) => [
      `The library '${user}' loads another copy of '${name}' than this project does, so its classes would exist twice.`,
      `library: ${theirs}`,
      `project: ${ours}`,
      `Make '${name}' a peer dependency of '${user}', and run 'npm dedupe'.`,
    ],
  },
);

export const invalidLibrary = define(
  {
    code: 'invalid-library',
    number: 990304,
    severity: 'error',
    summary: 'A library is built or exported in a way that an application cannot use.',
  },
  {
    noDeclarations: () => [
      "A library's manifest is published beside its declaration files, but this project emits none.",
      'Add "declaration": true to "compilerOptions" in tsconfig.json.',
    ],
    notExported: (bean: string, name: string) => [
      `${bean} is a bean, but the package '${name}' does not export it, so the generated container cannot import it.`,
      'Export it from the package\'s entry, or from another module that "exports" lists in its package.json.',
    ],
  },
);

export const uncompiledPackage = define(
  {
    code: 'uncompiled-package',
    number: 990305,
    severity: 'warning',
    summary: 'Node would have to load a package that has only TypeScript sources.',
  },
  {
    throughBuilt: (built: string, name: string) => [
      `The built files of '${built}' import '${name}', which has only TypeScript sources, so Node must load them as they are.`,
      'Node 20 cannot, and later versions load them as a second copy beside any that this project compiles.',
      `Point the "exports" of '${built}' at its sources too, or give '${name}' a build and point its "exports" at that.`,
    ],
    underTspc: (name: string) => [
      `The package '${name}' has only TypeScript sources, and tspc does not compile packages, so Node must load them as they are.`,
      'Node 20 cannot, and later versions refuse decorators, enums and parameter properties.',
      `Build with 'prewire build', which compiles them too. Or give the package a build, and point its "exports" at that.`,
    ],
  },
);

export const unlistedLibrary = define(
  {
    code: 'unlisted-library',
    number: 990306,
    severity: 'warning',
    summary:
      "The application loads a source package that has beans, or extends a library's class, but 'libraries' does not name it.",
  },
  {
    hasBeans: (name: string, beans: readonly RelatedLocation[]) => [
      `The package '${name}' has classes that are marked as beans, but the application does not register them, so their decorators have no effect.`,
      ...listed(beans),
      `To register them, add "${name}" to "libraries" in the plugin entry. To leave them out, write // prewire-ignore unlisted-library above this import.`,
    ],
    base: (bean: string, base: string, name: string) => [
      `${bean} extends ${base}, whose decorators have no effect, because '${name}' is not among this project's libraries.`,
      `Add "${name}" to "libraries" in the plugin entry.`,
    ],
  },
);
