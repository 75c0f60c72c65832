import { StartError } from '../api/start-error.js';
import { loadEnvironment, type ConfigEnvironment } from '../config/environment.js';
import type { Container } from './container.js';

/** An application's profiles and configuration. A parent's are loaded when it, or a child, first needs them. */
export function environmentOf(container: Container): Promise<ConfigEnvironment> {
  const load = async (): Promise<ConfigEnvironment> =>
    loadEnvironment(container.options, container.parent && (await environmentOf(container.parent)), (message) =>
      logWarning(container, message),
    );
  return (container.environment ??= load());
}

/** Creates the server this early only if it has a logger to write to. */
function logWarning({ application, options: { logger, fastify } }: Container, message: string): void {
  if (logger || fastify?.loggerInstance) application.fastify.log.warn('%s', message);
  // `process.emitWarning` waits a tick, by which time a start that fails has ended the process.
  else console.warn('%s', message);
}

export const activeAmong = (beans: readonly (readonly [isActive: boolean, line: string])[]): string[] =>
  beans.filter(([isActive]) => isActive).map(([, line]) => line);

/** Fails the start if one of the build's deferred errors applies to the active profiles and settings. */
export function failStartIf(
  { profiles }: ConfigEnvironment,
  faults: readonly (readonly [applies: boolean, message: string, beans?: readonly string[]])[],
): void {
  const messages = faults
    .filter(([applies]) => applies)
    .map(([, message, beans = []]) => {
      // The last line is the fix.
      const lines = message.split('\n');
      return lines.toSpliced(-1, 0, ...beans.map((bean) => `  ${bean}`)).join('\n');
    });
  if (messages.length === 0) return;
  const active =
    profiles.size === 1 && profiles.has('default')
      ? 'No profile is active'
      : `The active profiles are ${[...profiles].join(', ')}`;
  throw new StartError(
    [...messages, `${active}. Choose others with the 'profiles' option, or with PREWIRE_PROFILES.`].join('\n'),
  );
}
