import { StartError } from '../api/start-error.js';

/** The error for a bean whose creation threw `cause`. */
export function creationErrorOf(name: string, cause: unknown): StartError {
  if (cause instanceof StartError) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  const isEarly = cause instanceof ReferenceError && reason.includes('before initialization');
  const hint = isEarly
    ? '\n  If a Provider or the application was asked for a bean that is not created yet, ask for it after startup.'
    : '';
  return new StartError(`[prewire/start-failed] Bean '${name}' could not be created: ${reason}${hint}`, { cause });
}
