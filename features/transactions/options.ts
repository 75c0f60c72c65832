import { parseDuration, type Class } from 'prewire';
import type { TransactionDefinition } from './transaction.js';
import type { TransactionOptions } from './transactional.js';

/** From the weakest to the strongest. */
const LEVELS = ['READ UNCOMMITTED', 'READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE'] as const;

/** A timer with a longer delay would fire at once, and PostgreSQL takes no longer timeout. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** The values end up in SQL, and a template's options are not checked at build, so they are checked here. */
export function definitionOf({ isolation, readOnly, timeout }: TransactionOptions): TransactionDefinition {
  return {
    isolation: isolation === undefined || isolation === 'DEFAULT' ? undefined : levelOf(isolation),
    readOnly,
    timeout: timeout === undefined ? undefined : millisecondsOf(timeout),
  };
}

function levelOf(isolation: string): TransactionDefinition['isolation'] {
  const spelling = isolation.toUpperCase().replace('_', ' ');
  const level = LEVELS.find((one) => one === spelling);
  if (!level) throw new TypeError(`'${isolation}' is not an isolation level.`);
  return level;
}

function millisecondsOf(timeout: number | string): number | undefined {
  const milliseconds = parseDuration(timeout);
  if (milliseconds === undefined || !(milliseconds >= 0)) throw new TypeError(`'${timeout}' is not a duration.`);
  return Math.min(Math.ceil(milliseconds), LONGEST_TIMEOUT) || undefined;
}

/** A transaction without a level of its own counts as READ COMMITTED, which is most databases' default. */
export function isStronger({ isolation }: TransactionDefinition, than: TransactionDefinition): boolean {
  return isolation !== undefined && LEVELS.indexOf(isolation) > LEVELS.indexOf(than.isolation ?? 'READ COMMITTED');
}

/** The rule whose class is closest to the error's own decides, and `rollbackFor` wins a tie. */
export function rollsBackOn(error: unknown, { rollbackFor = [], noRollbackFor }: TransactionOptions): boolean {
  if (!noRollbackFor || typeof error !== 'object' || error === null) return true;
  const names = (rule: Class | readonly Class[], prototype: unknown): boolean =>
    [rule].flat().some((type) => type.prototype === prototype);
  for (let prototype: unknown = error; (prototype = Object.getPrototypeOf(prototype)) !== null;) {
    if (names(rollbackFor, prototype)) return true;
    if (names(noRollbackFor, prototype)) return false;
  }
  return true;
}
