import { givesCredentialsToAll, mergeSettings } from '../../runtime/mapping/cors-rule.js';
import { parsePattern, type Pattern } from '../../runtime/mapping/pattern.js';
import { MappingSyntaxError } from '../../runtime/mapping/segment.js';
import { invalidCors, invalidMapping } from '../diagnostics/catalogue.js';
import type { GlobalCorsRule } from '../model/controller.js';
import { covers, mayOverlap } from '../model/pattern-relations.js';
import type { Rule } from './rule.js';

export const corsCredentials: Rule = ({ project, plan, report }) => {
  const rules = project.corsRules.flatMap((rule): (GlobalCorsRule & { pattern: Pattern })[] => {
    if (givesCredentialsToAll(rule.settings))
      report(invalidCors.credentials(rule.location, `The rule for ${rule.path}`, undefined));
    try {
      return [{ ...rule, pattern: parsePattern(rule.path) }];
    } catch (error) {
      if (!(error instanceof MappingSyntaxError)) throw error;
      report(invalidMapping.syntax(rule.location, 'path pattern', rule.path, error.message));
      return [];
    }
  });

  for (const { cors, paths, handler, controller } of [...plan.routes, ...plan.fallbacks]) {
    if (!cors) continue;
    const location = (handler.cors ?? controller.controller?.cors)?.location;
    if (givesCredentialsToAll(cors)) {
      report(invalidCors.credentials(location, '@CrossOrigin', undefined));
      continue;
    }
    for (const pattern of paths.map(parsePattern)) {
      const rule = rules.find((candidate) => mayOverlap(candidate.pattern, pattern));
      if (!rule || !covers(rule.pattern, pattern) || givesCredentialsToAll(rule.settings)) continue;
      if (givesCredentialsToAll(mergeSettings(rule.settings, cors)))
        report(invalidCors.credentials(location, '@CrossOrigin', rule.location));
    }
  }
};
