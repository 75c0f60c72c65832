import { serve } from '../lsp/server.js';
import { EXIT, type ExitCode } from './command.js';

/** The open input keeps the process running. */
export function run(): ExitCode {
  serve(process.stdin, process.stdout);
  return EXIT.ok;
}
