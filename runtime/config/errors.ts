import { StartError } from '../api/start-error.js';

// No message quotes a file's content or a parser's own words, since any line may hold a secret.

export const invalidConfiguration = (message: string): StartError =>
  new StartError(`[prewire/invalid-configuration] ${message}`);

export const invalidFile = (file: string, line: number, message: string): StartError =>
  invalidConfiguration(`${file}:${line}: ${message}`);

/** Reports a likely mistake that does not fail the start. The message begins with its location. */
export type Warn = (message: string) => void;

/** Why one setting has no value. It completes a sentence that starts with the key, and is listed with the others. */
export class SettingFault extends Error {}
