import { statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Eta } from 'eta';
import type { View, ViewResolver } from '../../../runtime/api/views.js';

/** Where a {@link TemplateViewResolver} finds its templates. */
export interface TemplateOptions {
  /** The folder of the templates: a `file:` URL, or a path from the working directory. */
  readonly prefix: string | URL;
  /** What follows a view's name in its file's name. By default `.eta`. */
  readonly suffix?: string;
  /** Keeps compiled templates. Turn it off to see edits without a restart. */
  readonly cache?: boolean;
}

/**
 * Resolves view names to Eta templates, in which `<%= it.name %>` is escaped for HTML. Extend it with a `@Component` that
 * passes the options to `super`. It needs the package `eta`.
 */
export class TemplateViewResolver implements ViewResolver {
  readonly #folder: string;
  readonly #suffix: string;
  readonly #eta: Eta;
  /** Keyed by file, so that its size is bounded by the templates and not by the requested names. */
  readonly #views: Map<string, View> | undefined;

  constructor({ prefix, suffix = '.eta', cache = true }: TemplateOptions) {
    this.#folder = prefix instanceof URL ? resolve(fileURLToPath(prefix)) : resolve(prefix);
    if (!statSync(this.#folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Error(`There is no template folder at ${this.#folder}. Create it, or correct 'prefix'.`);
    }
    this.#suffix = suffix;
    this.#views = cache ? new Map() : undefined;
    this.#eta = new Eta({ views: this.#folder, defaultExtension: suffix, cache });
  }

  /** Gives `undefined` if there is no such template, or if the name leads out of the folder. */
  resolveView(name: string): View | undefined {
    const file = resolve(this.#folder, `./${name}${this.#suffix}`);
    const within = relative(this.#folder, file);
    if (within.split(sep)[0] === '..' || isAbsolute(within)) return undefined;
    const known = this.#views?.get(file);
    if (known || !isFile(file)) return known;
    const view: View = { render: (model) => this.#eta.renderAsync(`/${within}`, model) };
    this.#views?.set(file, view);
    return view;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // An invalid name (too long, with a NUL, or with a file as a folder) names no template.
    return false;
  }
}
