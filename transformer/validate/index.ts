import { ambiguousMappings } from './ambiguous-mappings.js';
import { asyncProviders } from './async-providers.js';
import { beanNames } from './bean-names.js';
import { colonVariables } from './colon-variables.js';
import { consumedTypes } from './consumed-types.js';
import { corsCredentials } from './cors-credentials.js';
import { cycles } from './cycles.js';
import { duplicateErrorHandlers } from './duplicate-error-handlers.js';
import { duplicateMappings } from './duplicate-mappings.js';
import { idleIncludes } from './idle-includes.js';
import { idleSettings } from './idle-settings.js';
import { loneOptionalConstructors } from './lone-optional-constructors.js';
import { matrixVariables } from './matrix-variables.js';
import { pathVariables } from './path-variables.js';
import { producedTypes } from './produced-types.js';
import type { Rule, ValidationContext } from './rule.js';
import { lifecycleScopes, scopes } from './scopes.js';
import { skippedProcessors } from './skipped-processors.js';
import { views } from './views.js';
import { wiring } from './wiring.js';
import { annotationRequirements } from './annotation-requirements.js';
import { aspects } from './aspects.js';
import { awaitedBeans, conditionalGuards } from './awaited-beans.js';
import { resolvedParameters } from './resolved-parameters.js';
import { interceptorOptions } from './interceptor-options.js';

const RULES: readonly Rule[] = [
  beanNames,
  wiring,
  cycles,
  scopes,
  lifecycleScopes,
  aspects,
  annotationRequirements,
  interceptorOptions,
  resolvedParameters,
  awaitedBeans,
  conditionalGuards,
  asyncProviders,
  skippedProcessors,
  loneOptionalConstructors,
  duplicateMappings,
  ambiguousMappings,
  pathVariables,
  colonVariables,
  producedTypes,
  consumedTypes,
  idleSettings,
  idleIncludes,
  corsCredentials,
  matrixVariables,
  duplicateErrorHandlers,
  views,
];

export function validate(context: ValidationContext): void {
  for (const rule of RULES) rule(context);
}
