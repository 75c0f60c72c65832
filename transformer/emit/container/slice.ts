// What the `only` option needs to know at start: the beans that each bean cannot work without.
import type { Component } from '../../model/component.js';
import { groupBy } from '../../model/group-by.js';
import { aspectsOf, beansIn, dependenciesOf, pointsOf, type Plan, type PlannedBean } from '../../model/plan.js';
import { beansUsedByRoute, codecConvertersOf } from '../../model/route-beans.js';
import { mayPass } from '../../model/source.js';
import { keyOfWanted } from '../../model/types.js';
import type { EmitScope } from '../code/scope.js';
import { key, list, literal, object, quote } from '../code/syntax.js';

/** Of several beans, the first that is active is meant. */
type Choice = readonly Component[];

const each = (beans: readonly Component[]): Choice[] => beans.map((bean) => [bean]);

/** The statement that replaces each bean which `only` does not need. */
export function sliceStatement(scope: EmitScope): string {
  const { module, plan, variables } = scope;
  const own = new Set(plan.beans.map(({ component }) => component));
  const routes = [...plan.routes, ...plan.fallbacks];
  const routesByController = groupBy(routes, ({ controller }) => [controller]);
  const serverBeans = serverBeansOf(plan);
  const advised = new Set(plan.components.flatMap(({ aspect }) => aspect?.annotation.key ?? []));

  function beansAround(controller: Component): Choice[] {
    const ofRoutes = (routesByController.get(controller) ?? []).flatMap((route) => [
      ...route.interceptors.map(({ interceptor }) => interceptor.bean),
      ...beansUsedByRoute(plan, route),
    ]);
    const all = ofRoutes.length > 0 ? new Set([...serverBeans, ...ofRoutes]) : [];
    return each([...all].filter((bean) => bean !== controller));
  }

  // Hundreds of beans may share a choice among hundreds of others, so each choice is written once.
  const choiceNames = new Map<string, string>();
  function choiceName(keys: readonly string[]): string {
    const text = literal(keys);
    if (!choiceNames.has(text)) choiceNames.set(text, `choice${choiceNames.size + 1}`);
    return choiceNames.get(text) as string;
  }

  /** A parent's beans are left out, because they exist already. */
  function listMember(name: string, choices: readonly Choice[]): string | false {
    const texts = choices
      .map((choice) => choice.filter((bean) => own.has(bean)).map((bean) => variables.instance(bean)))
      .flatMap((keys) => (keys.length > 1 ? choiceName(keys) : keys.map(quote)));
    return texts.length > 0 && `${name}: [${[...new Set(texts)].join(', ')}]`;
  }

  const entries = plan.beans.map((bean) => {
    const members = [
      listMember('needs', needsOf(plan, bean, advised)),
      listMember('routesNeed', beansAround(bean.component)),
    ];
    return members.some(Boolean) && `${key(variables.instance(bean.component))}: ${object(members)}`;
  });
  // Every route is matched, also an absent controller's. A parent's controller is there whatever `only` says.
  const always = [
    ...each(routes.flatMap(({ conditions }) => conditions.map(({ matcher }) => matcher))),
    ...[...routesByController.keys()].filter((controller) => !own.has(controller)).flatMap(beansAround),
  ];
  const graph = list('{', [listMember('always', always), `beans: ${list('{', entries, '}')}`], '}');
  const choices = [...choiceNames].map(([text, choice]) => `const ${choice} = ${text};`);
  const name = scope.functions.shared('beanGraph', '', [...choices, `return ${graph};`]);
  return `${module.runtime('container/slice', 'leaveOutUnneeded')}(container, overrides, ${name});`;
}

/** The beans that are given the application at start. Each may add a hook to its server, which may refuse any request. */
const serverBeansOf = ({ beans, lifecycle }: Plan): Component[] =>
  beans
    .filter(({ component }) => component.scope === 'singleton' || lifecycle.includes(component))
    .filter((bean) => pointsOf(bean).some(({ point }) => point.containerValue?.kind === 'application'))
    .map(({ component }) => component);

/**
 * `advised` are the keys of the annotations that have an aspect. Their methods are called by their own users, so a list of
 * them only describes. Any other list is there to be called, and a listener may refuse what its publisher does.
 */
function needsOf(plan: Plan, bean: PlannedBean, advised: ReadonlySet<string>): Choice[] {
  const listed = [...bean.methodLists].flatMap(([annotation, methods]) => (advised.has(annotation) ? [] : methods));
  return [
    ...pointsOf(bean).flatMap((point) => (point.argument.kind === 'bean' ? [beansIn(point)] : each(beansIn(point)))),
    ...each([...dependenciesOf(bean, []), ...aspectsOf(bean), ...bean.namedBeans]),
    ...each(listed.map((method) => method.bean)),
    ...codecConvertersOf(bean.component).map(({ type }) => plan.adapters.get(keyOfWanted(type)) ?? []),
  ];
}

/** `pairs` is a list of names with their beans. */
export const withoutAbsent = ({ module, plan }: EmitScope, pairs: string): string =>
  mayPass(plan.entryPoints, 'only') ? `${module.runtime('container/slice', 'withoutAbsent')}(${pairs})` : pairs;
