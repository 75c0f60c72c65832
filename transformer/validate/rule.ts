import type { Report } from '../diagnostics/diagnostic.js';
import type { BuildOptions } from '../model/options.js';
import type { Plan } from '../model/plan.js';
import type { Project } from '../model/project.js';

export interface ValidationContext {
  readonly project: Project;
  readonly plan: Plan;
  readonly options: BuildOptions;
  readonly report: Report;
}

export type Rule = (subject: ValidationContext) => void;
