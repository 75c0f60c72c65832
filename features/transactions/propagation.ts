// Spring's rules for when a call joins, begins, suspends or refuses a transaction.
import { IllegalTransactionStateError } from './errors.js';
import { FRAMES, type Frames, type Registration, type TransactionState } from './frame.js';
import type { TransactionManager } from './manager.js';
import { definitionOf, isStronger, rollsBackOn } from './options.js';
import { attempt, Scope } from './scope.js';
import type { TransactionOptions } from './transactional.js';

/** One call of a transactional method or block. */
export interface Call {
  readonly value: TransactionOptions;
  readonly beanName: string;
  readonly methodName: string;
  readonly proceed: () => unknown;
}

const nameOf = ({ beanName, methodName }: Call): string => `${beanName}.${methodName}`;

const illegal = (call: Call, problem: string): Promise<never> =>
  Promise.reject(new IllegalTransactionStateError(`${nameOf(call)} ${problem}.`));

/** It is not `async`, because each promise costs time once async contexts are tracked. */
export function propagate(manager: TransactionManager, call: Call): Promise<unknown> {
  const frames = manager.context[FRAMES];
  const frame = frames.storage.getStore();
  const { propagation = 'REQUIRED' } = call.value;
  switch (propagation) {
    case 'REQUIRES_NEW':
      return inNewTransaction(manager, call);
    case 'NOT_SUPPORTED':
      return frames.suspend(() => plainly(call));
    case 'NEVER':
      if (!frame?.scope?.isOpen) return plainly(call);
      return illegal(call, "has propagation 'NEVER', but is called within a transaction");
    case 'MANDATORY':
      if (!frame?.scope) return illegal(call, "has propagation 'MANDATORY', but is called outside any transaction");
      break;
    case 'SUPPORTS':
      if (!frame?.scope) return plainly(call);
      break;
    case 'REQUIRED':
    case 'NESTED':
      if (!frame?.scope) return inNewTransaction(manager, call);
      break;
    default:
      throw new TypeError(`'${String(propagation)}' is not a propagation.`);
  }
  const { scope, state } = frame;
  if (!scope.isOpen) return Promise.reject(scope.refusal());
  const wanted = definitionOf(call.value);
  if (isStronger(wanted, state.definition))
    return illegal(
      call,
      `needs isolation ${wanted.isolation}, but would join a transaction that does not have it. Ask for it where the transaction begins, or use propagation 'REQUIRES_NEW'`,
    );
  return propagation === 'NESTED' ? inSavepoint(frames, scope, state, call) : joining(scope, call);
}

/** A query builder runs only once it is awaited, so that must happen here, within the async context. */
const plainly = (call: Call): Promise<unknown> => attempt(() => Promise.resolve(call.proceed()));

async function joining(scope: Scope, call: Call): Promise<unknown> {
  try {
    return await call.proceed();
  } catch (error) {
    if (rollsBackOn(error, call.value))
      scope.setRollbackOnly(`${nameOf(call)}, which had joined it, has failed`, error);
    throw error;
  }
}

async function inSavepoint(frames: Frames, parent: Scope, state: TransactionState, call: Call): Promise<unknown> {
  const scope = await parent.nest();
  let result: unknown;
  try {
    result = await frames.storage.run({ scope, state, outer: frames.storage.getStore() }, plainly, call);
  } catch (error) {
    const rollsBack = rollsBackOn(error, call.value);
    // As in the recorded Spring, this rollback does not clear the mark of a method that has joined and failed.
    if (rollsBack) scope.shareRollbackOnly();
    await (rollsBack ? scope.rollback() : scope.commit());
    throw error;
  }
  await scope.commit();
  return result;
}

async function inNewTransaction(manager: TransactionManager, call: Call): Promise<unknown> {
  const frames = manager.context[FRAMES];
  const definition = definitionOf(call.value);
  const host = frames.hostInTest();
  const scope = host ? await host.nest() : new Scope(await manager.begin(definition));
  const registrations: Registration[] = [];
  const state = { definition, registrations, beganAt: performance.now() };
  const frame = { scope, state, outer: frames.storage.getStore() };
  const { timeout } = definition;
  const timer = timeout && setTimeout(() => scope.abort(`has timed out after ${timeout} ms`), timeout);
  try {
    let result: unknown;
    let failure: { readonly error: unknown } | undefined;
    try {
      result = await frames.storage.run(frame, plainly, call);
    } catch (error) {
      if (rollsBackOn(error, call.value)) throw error;
      failure = { error };
    }
    if (registrations.length > 0 || !scope.isIdle) await frames.storage.run(frame, beforeCommit, scope, registrations);
    await scope.commit();
    if (failure) throw failure.error;
    return result;
  } catch (error) {
    await scope.rollback();
    throw error;
  } finally {
    clearTimeout(timer);
    for (const { scope: own, afterCompletion } of registrations)
      await afterCompletion(isUndone(own, scope) ? 'rolled-back' : (scope.outcome ?? 'unknown'));
  }
}

/** A synchronization may register others, and a savepoint that is still open may too. */
async function beforeCommit(scope: Scope, registrations: readonly Registration[]): Promise<void> {
  for (let index = 0; !scope.isRollbackOnly;) {
    const next = registrations[index];
    if (!scope.isIdle) await scope.inTurn(() => Promise.resolve());
    else if (!next) return;
    else {
      index++;
      if (!isUndone(next.scope, scope)) await next.beforeCommit();
    }
  }
}

/** Whether `scope`, or a savepoint between it and `transaction`, was rolled back. */
function isUndone(scope: Scope | undefined, transaction: Scope): boolean {
  if (!scope || scope === transaction) return false;
  return scope.outcome === 'rolled-back' || isUndone(scope.parent, transaction);
}
