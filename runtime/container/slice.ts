// The `only` option. Each bean that is not needed is overridden with a placeholder that throws on any use. So conditions,
// lists and the ranking of routes stay as in production, and nothing that should have run is passed over in silence.
import type { Class } from '../api/decorator.js';
import { HttpError } from '../api/errors.js';
import { StartError } from '../api/start-error.js';
import type { Route } from '../web/exchange.js';
import type { RouteTable } from '../web/route-table.js';
import type { Container } from './container.js';
import {
  definitionsFor,
  describeCandidates,
  describeWanted,
  isActive,
  keyOf,
  soleDefinition,
  type BeanDefinition,
} from './definitions.js';

/** The keys of beans. An inner list stands for the first of its beans that is active. */
type Needs = readonly (string | readonly string[])[];

interface BeanGraph {
  readonly always?: Needs;
  /** An override does without its bean's `needs`, but an overridden controller still has its routes. */
  readonly beans: Readonly<Record<string, { readonly needs?: Needs; readonly routesNeed?: Needs }>>;
}

/** Each placeholder, with the message that explains it. */
const placeholders = new WeakMap<object, string>();

export const isAbsent = (bean: unknown): boolean => placeholders.has(bean as object);

export const withoutAbsent = <Pair extends readonly [name: string, bean: unknown]>(pairs: readonly Pair[]): Pair[] =>
  pairs.filter(([, bean]) => !isAbsent(bean));

export function leaveOutUnneeded(
  container: Container,
  overrides: Record<string, unknown>,
  graph: () => BeanGraph,
): void {
  const { only } = container.options;
  if (only === undefined) return;
  if (!Array.isArray(only)) reject("'only' must be a list of classes or bean names.");
  const { definitions, overridden } = container;
  const active = new Set(definitions.filter(isActive).map(keyOf));
  const chosen = (needs: Needs = []): string[] =>
    needs.flatMap((choice) => [choice].flat().find((key) => active.has(key)) ?? []);
  const { always, beans } = graph();
  const named = only.map((wanted: Class | string) => keyOf(definitionNamed(wanted, definitions)));
  const needed = new Set([...named, ...Object.keys(overrides), ...chosen(always)]);
  for (const key of needed) {
    const { needs, routesNeed } = beans[key] ?? {};
    for (const other of [...chosen(routesNeed), ...(key in overrides ? [] : chosen(needs))]) needed.add(other);
  }

  for (const definition of definitions.filter((one) => isActive(one) && !needed.has(keyOf(one)))) {
    overridden.add(definition);
    overrides[keyOf(definition)] = placeholderFor(definition);
  }
  container.checkPresent = (definition) => {
    const message = placeholders.get(overrides[keyOf(definition)] as object);
    if (message) throw new Error(message);
  };
}

/** An absent controller's routes stay mapped, or a worse match would take their requests. They answer 501. */
export function closeAbsentRoutes(overrides: Record<string, unknown>, table: RouteTable): RouteTable {
  function close(route: Route): Route {
    const message = route.target && placeholders.get(overrides[route.target[0]] as object);
    if (!message) return route;
    const handle = (): never => {
      throw new HttpError(501, message);
    };
    return {
      ...route,
      admit: undefined,
      chain: undefined,
      body: undefined,
      preview: undefined,
      recover: undefined,
      handle,
    };
  }
  return { ...table, routes: table.routes.map(close), fallback: table.fallback && close(table.fallback) };
}

function placeholderFor({ name }: BeanDefinition): object {
  const message = `[prewire/missing-bean] The bean '${name}' is not started, because nothing in 'only' needs it. Add it to 'only'.`;
  const fail = (): never => {
    throw new Error(message);
  };
  // Generated code may await a bean.
  const placeholder = new Proxy({}, { get: (_, member) => (member === 'then' ? undefined : fail()), set: fail });
  placeholders.set(placeholder, message);
  return placeholder;
}

function definitionNamed(wanted: Class | string, definitions: readonly BeanDefinition[]): BeanDefinition {
  if (typeof wanted !== 'string' && typeof wanted !== 'function')
    reject(`'only' takes classes and bean names, not ${String(wanted)}.`);
  const what = describeWanted(wanted);
  const fits = definitionsFor(definitions, wanted);
  if (fits.length === 0) reject(`This application has no bean ${what}. Correct 'only'.`);
  const active = fits.filter(isActive);
  if (active.length === 0)
    reject(`The bean ${what} in 'only' is not active. Check the profiles and the configuration.`);
  return (
    soleDefinition(active, wanted) ??
    reject(`${describeCandidates(active, wanted)}. In 'only', give one by its own class, or by a name of its own.`)
  );
}

function reject(message: string): never {
  throw new StartError(`[prewire/start-failed] ${message}`);
}
