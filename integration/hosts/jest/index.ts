import { createHash } from 'node:crypto';
import { isTypeScript } from '../../../transformer/index.js';
import { withSlashes } from '../compiler/paths.js';
import { findProject } from '../testing/project.js';
import { CONVERTER_VERSION, isEsModule, toCommonJs } from './es-modules.js';
import { Session } from './session.js';

/** What the transformer takes, as in `['prewire/jest', { project: 'tsconfig.app.json' }]`. */
export interface PrewireJestOptions {
  /** The tsconfig.json with the plugin entry, or its folder. By default, the nearest to Jest's `rootDir`. */
  readonly project?: string;
}

/** The part of Jest's options for one file that is used. */
interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly configString: string;
  readonly instrument: boolean;
}

interface Transformer {
  getCacheKey(text: string, path: string, options: TransformOptions): string;
  process(text: string, path: string, options: TransformOptions): { code: string; map?: string };
}

/** By the path of their tsconfig.json. Jest creates a transformer for each test file, and they share these. */
const sessions = new Map<string, Session>();

function createTransformer({ project }: PrewireJestOptions = {}): Transformer {
  // In watch mode this process may outlive an edit, and Jest asks again only for the files that were edited.
  for (const session of sessions.values()) session.refresh();
  let session: Session | undefined;

  /** Unset for JavaScript that is not the project's. */
  function compiled(text: string, path: string, { config }: TransformOptions): ReturnType<Session['transform']> {
    const name = withSlashes(path);
    if (name.includes('/node_modules/') && !isTypeScript(name)) return undefined;
    if (!session) {
      const configPath = findProject(project, config.rootDir, (one) => `['prewire/jest', { project: '${one}' }]`);
      sessions.set(configPath, (session = sessions.get(configPath) ?? new Session(configPath)));
    }
    return session.transform(name, text);
  }

  return {
    // What a source file becomes depends on other files, so the key is made from the result.
    getCacheKey: (text, path, options) =>
      createHash('sha256')
        .update(JSON.stringify([path, options.configString, options.instrument]))
        .update(JSON.stringify(compiled(text, path, options) ?? [text, isEsModule(path) && CONVERTER_VERSION]))
        .digest('hex'),
    process: (text, path, options) =>
      compiled(text, path, options) ?? (isEsModule(path) ? toCommonJs(text, path) : { code: text }),
  };
}

/** Lets Jest run a Prewire project from its sources, as CommonJS. Name `'prewire/jest'` in its `transform`. */
const transformer: { createTransformer(options?: PrewireJestOptions): Transformer } = { createTransformer };

export default transformer;
