import type { Component } from '../../model/component.js';
import { joined, not, type Condition } from '../../model/condition.js';
import type { Refusal } from '../../model/plan.js';
import type { Choice, World } from '../../model/worlds.js';
import type { Scope } from '../code/scope.js';
import { call, list, literal, quote } from '../code/syntax.js';

/** An expression over `environment` and the flags of other beans. */
function conditionText(scope: Scope, condition: Condition, isOperand = false): string {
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

/** An expression that is true in just these worlds. */
export function worldsText(scope: Scope, worlds: readonly World[]): string {
  const each = worlds.map(({ facts }) =>
    joined(
      'all',
      facts.map(({ atom, holds }) => (holds ? atom : not(atom))),
    ),
  );
  return [...new Set(each.map((condition) => conditionText(scope, condition)))].join(' || ');
}

/** The statements that decide which beans are active, and that stop a start in which they do not wire. */
export function conditionStatements(scope: Scope, refusals: readonly Refusal[]): string[] {
  const flags = [...scope.plan.worlds.presence].map(
    ([id, condition]) => `const ${scope.variables.flag(id)} = ${conditionText(scope, condition)};`,
  );
  if (refusals.length === 0) return flags;
  const { module } = scope;
  const flagOf = (bean: Component): string =>
    scope.plan.worlds.isConditional(bean) ? scope.variables.flag(bean.id) : 'true';
  const lists = new Map<string, { readonly name: string; readonly statement: string }>();

  /** A variable with a line of a message for each of `beans` that is active. */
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

  function faultOf({ owner, inactive, rivals }: Choice, message: string): string {
    const tests = [
      scope.plan.worlds.isConditional(owner) && flagOf(owner),
      ...inactive.map((beans) => `${activeAmong(beans)}.length === 0`),
      rivals && `${activeAmong(rivals)}.length > 1`,
    ];
    return list(
      '[',
      [tests.filter(Boolean).join(' && '), quote(message), rivals !== undefined && activeAmong(rivals)],
      ']',
    );
  }

  const faults = refusals.flatMap(({ worlds, message }) => {
    const listed = worlds.filter(({ choice }) => !choice);
    return [
      ...(listed.length > 0 ? [list('[', [worldsText(scope, listed), quote(message)], ']')] : []),
      ...worlds.flatMap(({ choice }) => (choice ? faultOf(choice, message) : [])),
    ];
  });
  return [
    ...flags,
    ...[...lists.values()].map(({ statement }) => statement),
    `${module.runtime('container/conditions', 'refuseIf')}(environment, ${list('[', faults, ']')});`,
  ];
}
