import { main } from './prewire.mjs';

/** One bean of an interface for each profile, a default, and as many conditional beans that take one. */
export function manyProfilesSources(count) {
  const each = (line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
  return {
    'main.ts': main,
    'stores.ts': `
import { Component, ConditionalOnMissingBean, ConditionalOnProperty, Profile } from 'prewire';

export interface Store {}

${each((index) => `@Component @Profile('p${index}') export class Store${index} implements Store {}`)}

@Component @ConditionalOnMissingBean export class DefaultStore implements Store {}

${each((index) => `@Component @ConditionalOnProperty('f${index}') export class Feature${index} { constructor(readonly store: Store) {} }`)}`,
  };
}
