import type { Location, SourceReport } from '../../../transformer/index.js';
import type { Overlay } from '../build/host.js';
import { ts } from '../build/typescript.js';
import type { Definition, EditorDiagnostic, Hover, Place, References, RouteSymbol } from './answers.js';
import { distinct } from './distinct.js';
import { fileKey } from './file-key.js';
import { hoverText } from './hover.js';
import type { Cursor, Places } from './places.js';
import { EditorProject } from './project.js';

interface Subject {
  readonly cursor: Cursor;
  readonly places: Places;
  readonly report: SourceReport;
}

/**
 * All that Prewire tells an editor, for any number of projects. Paths have forward slashes. A question first compiles
 * the projects that are out of date, and a file that several projects share gets the answers of all.
 */
export class EditorService {
  #projects = new Map<string, EditorProject>();

  /** `unsaved` gives the text of each file that is open. */
  constructor(private readonly unsaved: Overlay) {}

  /** The paths of their tsconfig files. */
  get projects(): string[] {
    return [...this.#projects.keys()];
  }

  set projects(paths: readonly string[]) {
    this.#projects = new Map(
      paths.map((path) => [path, this.#projects.get(path) ?? new EditorProject(path, this.unsaved)]),
    );
  }

  /** Says that the unsaved text of `file` has changed or, without one, that anything on disk may have. */
  invalidate(file?: string): void {
    for (const project of this.#projects.values()) project.invalidate(file);
  }

  /** The text that offsets refer to. */
  textOf(file: string): string {
    return this.unsaved(file) ?? ts.sys.readFile(file) ?? '';
  }

  /** Those of all files, by default in all projects. */
  diagnostics(projects: readonly string[] = this.projects): EditorDiagnostic[] {
    const all = projects.flatMap((path) => this.#projects.get(path)?.state.diagnostics ?? []);
    // The later lines have paths, which each project gives from its own folder.
    return distinct(all, ({ place, message }) => [place, message.split('\n', 1)]);
  }

  /** The diagnostics that touch `place`, each with its quick fixes. */
  diagnosticsAt({ file, start, end }: Place): EditorDiagnostic[] {
    return this.diagnostics().filter(
      ({ place }) => fileKey(place.file) === fileKey(file) && place.start <= end && start <= place.end,
    );
  }

  /** From an injection point to its beans or, if none can be chosen, to the candidates. */
  definition(file: string, offset: number): Definition | undefined {
    const subjects = this.#subjectsAt(file, offset);
    const beans = subjects.flatMap(({ cursor, places, report }) =>
      report
        .injectionsAt(cursor.isAt)
        .flatMap(({ fact }) => (fact.source ? fact.beans : fact.others))
        .flatMap(({ name, location }) => placesOf([location], places).map((place) => ({ name, place }))),
    );
    return subjects[0] && beans.length > 0 ? { origin: subjects[0].cursor.word, beans: distinct(beans) } : undefined;
  }

  /** From a bean to where it is injected. */
  references(file: string, offset: number): References | undefined {
    const found = this.#subjectsAt(file, offset).flatMap(({ cursor, places, report }) =>
      report.beansAt(cursor.isAt).map(({ injectedAt }) => ({
        bean: cursor.word,
        points: placesOf(
          injectedAt.map(({ location }) => location),
          places,
        ),
      })),
    );
    return found[0] && { bean: found[0].bean, injectionPoints: distinct(found.flatMap(({ points }) => points)) };
  }

  /** That of the first project that has something to say. */
  hover(file: string, offset: number): Hover | undefined {
    return this.#subjectsAt(file, offset)
      .map(({ cursor, report }) => ({ origin: cursor.word, markdown: hoverText(report, cursor) }))
      .find(({ markdown }) => markdown);
  }

  /** The routes whose method and path contain each word of `query`, in any case. The shortest come first. */
  routes(query: string): RouteSymbol[] {
    const words = query.toLowerCase().split(/\s+/);
    const symbols = this.#compiled().flatMap(({ places, report }) =>
      report.routes().flatMap(({ methods, paths, handler, location }) =>
        (methods.length > 0 ? methods : ['ANY'])
          .flatMap((method) => paths.map((path) => `${method} ${path}`))
          .filter((name) => words.every((word) => name.toLowerCase().includes(word)))
          .flatMap((name) => placesOf([location], places).map((place) => ({ name, handler, place }))),
      ),
    );
    return distinct(symbols).sort((a, b) => a.name.length - b.name.length);
  }

  #compiled(): Omit<Subject, 'cursor'>[] {
    return [...this.#projects.values()].flatMap(({ state }) => state.compiled ?? []);
  }

  #subjectsAt(file: string, offset: number): Subject[] {
    return this.#compiled().flatMap(({ places, report }) => {
      const cursor = places.cursorAt(file, offset);
      return cursor ? { cursor, places, report } : [];
    });
  }
}

const placesOf = (locations: readonly Location[], places: Places): Place[] =>
  locations.flatMap((location) => places.of(location) ?? []);
