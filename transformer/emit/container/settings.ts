import type { InjectionPoint } from '../../model/component.js';
import { pointsOf, type PlannedBean } from '../../model/plan.js';
import type { EmitScope } from '../code/scope.js';
import { call, quote } from '../code/syntax.js';
import { decoder } from '../values/decoders.js';
import { outlineText } from './outlines.js';

/** The settings of all beans. They are read before any bean is created, so that one error can list every problem. */
export interface SettingsPlan {
  readonly statements: readonly string[];
  readonly variables: ReadonlyMap<InjectionPoint, string>;
}

/** `guardOf` returns the condition, if any, under which a bean is created. Otherwise its settings are not read. */
export function readSettings(scope: EmitScope, guardOf: (bean: PlannedBean) => string | undefined): SettingsPlan {
  const statements: string[] = [];
  const variables = new Map<InjectionPoint, string>();
  const byText = new Map<string, string>();
  for (const bean of scope.plan.beans) {
    for (const { point, argument } of pointsOf(bean)) {
      const { containerValue, absent } = point;
      if (argument.kind !== 'container-value' || containerValue?.kind !== 'setting') continue;
      const outline = outlineText(scope, containerValue.shape);
      const read = call(
        `settings.${absent ? 'optional' : 'required'}`,
        quote(containerValue.key),
        decoder(scope, containerValue.shape, containerValue.key),
        outline !== quote('value') && outline,
      );
      const value = absent === 'null' ? `${read} ?? null` : read;
      const test = guardOf(bean);
      const text = test ? `${test} ? ${value} : undefined` : value;
      if (!byText.has(text)) {
        byText.set(text, scope.module.names.claim(containerValue.key));
        statements.push(`const ${byText.get(text)} = ${text};`);
      }
      variables.set(point, byText.get(text) as string);
    }
  }
  if (statements.length === 0) return { statements, variables };
  return {
    statements: [
      `const settings = new ${scope.module.runtime('config/settings', 'Settings')}(environment);`,
      ...statements,
      'settings.check();',
    ],
    variables,
  };
}
