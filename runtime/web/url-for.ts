import type { Mapping } from '../mapping/mapping.js';
import { buildUrl } from '../mapping/url.js';
import type { Route } from './exchange.js';
import type { MountContext } from './mount-context.js';

/** Returns an application's `urlFor`. Many never call it, so the names are indexed at the first call. */
export function urlBuilder(mappings: readonly Mapping<Route>[]): MountContext['urlFor'] {
  let named: Map<string, Mapping<Route>[]> | undefined;
  return (name, variables = {}) => {
    named ??= groupByName(mappings);
    const [mapping, other] = named.get(name) ?? [];
    if (!mapping) {
      throw new Error(`No mapping is named '${name}'. A default name is like PC#find for PetController.find.`);
    }
    if (other) {
      const handlers = `${mapping.definition.handler} and ${other.definition.handler}`;
      throw new Error(`${handlers} are both named '${name}'. Give one a name of its own in its mapping.`);
    }
    const patterns = mapping.variants.flatMap(([variant]) => variant?.declared ?? []);
    return buildUrl(name, patterns, variables);
  };
}

function groupByName(mappings: readonly Mapping<Route>[]): Map<string, Mapping<Route>[]> {
  const named = new Map<string, Mapping<Route>[]>();
  for (const mapping of mappings) {
    const sameNamed = named.get(mapping.definition.name);
    if (sameNamed) sameNamed.push(mapping);
    else named.set(mapping.definition.name, [mapping]);
  }
  return named;
}
