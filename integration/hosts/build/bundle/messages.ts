import { formatMessages, type Message } from 'esbuild';
import type { PlainDiagnostic } from '../diagnostics.js';

/** The bundler's errors or warnings. */
export interface BundlerMessages {
  /** Ready to print. */
  readonly messages: readonly string[];
  /** The same, as data. */
  readonly findings: readonly PlainDiagnostic[];
}

/** esbuild's own notes name options that the command does not have, so these take their place. */
const HINTS: readonly (readonly [RegExp, string])[] = [
  [/^Top-level await/, 'CommonJS has no top-level await. Name a .mjs file for --out, or await within a function.'],
  [
    /^Could not resolve "[^.]|"\.node" files/,
    'Install a missing package. Leave one that is native or optional out with --external <package>.',
  ],
];

export async function describe(
  found: readonly Message[],
  severity: 'error' | 'warning',
  color: boolean,
): Promise<BundlerMessages> {
  const withHints = found.map((message) => {
    const [, text] = HINTS.find(([pattern]) => pattern.test(message.text)) ?? [];
    return text === undefined ? message : { ...message, notes: [{ text, location: null }] };
  });
  return {
    messages: await formatMessages(withHints, { kind: severity, color }),
    // The position is left out, since it refers to the transpiled text.
    findings: withHints.map(({ text, notes, location }) => ({
      severity,
      code: 'bundler',
      message: [text, ...notes.map((note) => note.text)].join('\n'),
      ...(location && { file: location.file }),
    })),
  };
}
