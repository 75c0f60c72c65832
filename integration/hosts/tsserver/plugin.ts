import type TS from 'typescript';
import { diagnosticNumbers } from '../../../transformer/index.js';
import { EditorService } from '../editor/service.js';
import { withPrewire, type Ask } from './language-service.js';

/** What an editor may send with `configurePlugin`. One that runs `prewire lsp` turns the plugin off, or all would show twice. */
interface PluginSettings {
  readonly enabled?: unknown;
}

/** The compiler's own table of fixes, which is not public. */
interface WithFixRegistry {
  readonly codefix?: {
    registerCodeFix?(registration: { errorCodes: number[]; getCodeActions(): undefined }): void;
  };
}

/** tsserver creates a project's plugins again whenever tsconfig.json changes, around those that it has already. */
const served = new WeakSet<TS.server.Project>();
let isEnabled = true;
let hasRegisteredFixes = false;

export function createPlugin({ typescript: ts }: { readonly typescript: typeof TS }): TS.server.PluginModule {
  let project: TS.server.Project | undefined;
  return {
    create(info) {
      const { languageService } = info;
      project = info.project;
      if ((info.config as PluginSettings).enabled === false) isEnabled = false;
      if (served.has(project) || project.projectKind !== ts.server.ProjectKind.Configured) return languageService;
      served.add(project);
      registerFixes(ts);
      return withPrewire(ts, languageService, project.getProjectName(), askerFor(info));
    },
    onConfigurationChanged({ enabled }: PluginSettings) {
      isEnabled = enabled !== false;
      project?.refreshDiagnostics();
    },
  };
}

/** Editors ask for fixes only where tsserver lists the code as fixable, and for that list it asks no plugin. */
function registerFixes(ts: typeof TS): void {
  if (hasRegisteredFixes) return;
  hasRegisteredFixes = true;
  (ts as WithFixRegistry).codefix?.registerCodeFix?.({
    errorCodes: diagnosticNumbers(),
    getCodeActions: () => undefined,
  });
}

/**
 * The service compiles a program of its own from tsserver's open files. That of tsserver is not the one that a build reads:
 * it has the sources of referenced projects, and lacks those files of a source library that nothing imports.
 */
function askerFor({ project, languageService }: TS.server.PluginCreateInfo): Ask {
  const { projectService } = project;
  const service = new EditorService((file) => {
    const script = projectService.getScriptInfo(file);
    const snapshot = script?.isScriptOpen() ? script.getSnapshot() : undefined;
    return snapshot?.getText(0, snapshot.getLength());
  });
  service.projects = [project.getProjectName()];
  let lastProgram: TS.Program | undefined;

  return (question) => {
    const program = isEnabled ? languageService.getProgram() : undefined;
    if (!program) return undefined;
    if (program !== lastProgram) service.invalidate();
    lastProgram = program;
    try {
      return question(service, program);
    } catch (error) {
      // TypeScript's own answer must not be lost with Prewire's.
      projectService.logger.info(`prewire: ${error instanceof Error ? error.stack : String(error)}`);
      return undefined;
    }
  };
}
