import type { Component } from '../../model/component.js';
import { joined, not, type Condition } from '../../model/condition.js';
import type { DeferredError } from '../../model/plan.js';
import type { CandidateCheck, Scenario } from '../../model/scenarios.js';
import type { EmitScope } from '../code/scope.js';
import { call, list, literal, quote } from '../code/syntax.js';

/** An expression over `environment` and the flags of other beans. */
function conditionText(scope: EmitScope, condition: Condition, isOperand = false): string {
  switch (condition.kind) {
    case 'profile':
      return `environment.profiles.has(${quote(condition.name)})`;
    case 'property': {
      const { key, havingValue, matchIfMissing } = condition;
      const test = literal({ havingValue, matchIfMissing: matchIfMissing || undefined });
      return call('environment.holds', quote(key), test !== '{}' && test);
    }
    case 'bean':
      return scope.variables.flag(condition.id);
    case 'not':
      return `!${conditionText(scope, condition.of, true)}`;
    default: {
      const isAll = condition.kind === 'all';
      const text =
        condition.of.map((part) => conditionText(scope, part, true)).join(isAll ? ' && ' : ' || ') || String(isAll);
      return isOperand ? `(${text})` : text;
    }
  }
}

/** An expression that is true in exactly these scenarios. */
export function scenariosText(scope: EmitScope, scenarios: readonly Scenario[]): string {
  const each = scenarios.map(({ facts }) =>
    joined(
      'all',
      facts.map(({ atom, holds }) => (holds ? atom : not(atom))),
    ),
  );
  return [...new Set(each.map((condition) => conditionText(scope, condition)))].join(' || ');
}

/** The statements that decide which beans are active, and that fail the start if a deferred error applies. */
export function conditionStatements(scope: EmitScope, deferredErrors: readonly DeferredError[]): string[] {
  const flags = [...scope.plan.scenarios.beanConditions].map(
    ([id, condition]) => `const ${scope.variables.flag(id)} = ${conditionText(scope, condition)};`,
  );
  if (deferredErrors.length === 0) return flags;
  const { module } = scope;
  const flagOf = (bean: Component): string =>
    scope.plan.scenarios.isConditional(bean) ? scope.variables.flag(bean.id) : 'true';
  const lists = new Map<string, { readonly name: string; readonly statement: string }>();

  /** A variable that holds one message line for each of `beans` that is active. */
  function activeAmong(beans: readonly Component[]): string {
    const key = beans.map(({ id }) => id).join();
    if (!lists.has(key)) {
      const name = module.names.claim('activeBeans');
      const rows = beans.map((bean) => `[${flagOf(bean)}, ${quote(`${bean.name}  ${bean.location.label}`)}]`);
      const statement = `const ${name} = ${module.runtime('container/conditions', 'activeAmong')}(${list('[', rows, ']')});`;
      lists.set(key, { name, statement });
    }
    return lists.get(key)?.name as string;
  }

  function faultOf({ owner, inactive, candidates }: CandidateCheck, message: string): string {
    const tests = [
      scope.plan.scenarios.isConditional(owner) && flagOf(owner),
      ...inactive.map((beans) => `${activeAmong(beans)}.length === 0`),
      candidates && `${activeAmong(candidates)}.length > 1`,
    ];
    return list(
      '[',
      [tests.filter(Boolean).join(' && '), quote(message), candidates !== undefined && activeAmong(candidates)],
      ']',
    );
  }

  const faults = deferredErrors.flatMap(({ scenarios, message }) => {
    const listed = scenarios.filter(({ candidateCheck }) => !candidateCheck);
    return [
      ...(listed.length > 0 ? [list('[', [scenariosText(scope, listed), quote(message)], ']')] : []),
      ...scenarios.flatMap(({ candidateCheck }) => (candidateCheck ? faultOf(candidateCheck, message) : [])),
    ];
  });
  return [
    ...flags,
    ...[...lists.values()].map(({ statement }) => statement),
    `${module.runtime('container/conditions', 'failStartIf')}(environment, ${list('[', faults, ']')});`,
  ];
}
