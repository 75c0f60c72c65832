/** Milliseconds after which steps are printed even without a terminal, so that a log shows the progress of a long build. */
const QUIET_PERIOD = 2000;

const CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39] };

export type Style = keyof typeof CODES;

export const hasColor = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY && !process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb';

/** Styles text for `stream`, if that takes colour. */
export function paint(stream: NodeJS.WriteStream, style: Style, text: string): string {
  const [on, off] = CODES[style];
  return hasColor(stream) ? `\x1b[${on}m${text}\x1b[${off}m` : text;
}

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** A command's output. Reports go to standard output, and progress and diagnostics to standard error. */
export class Terminal {
  #started = performance.now();
  #showsStep = false;

  /** Since the command began, or since `restartClock`. */
  get elapsed(): string {
    return `${((performance.now() - this.#started) / 1000).toFixed(1)} s`;
  }

  restartClock(): void {
    this.#started = performance.now();
  }

  report(text: string): void {
    this.#clearStep();
    process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
  }

  json(value: unknown): void {
    this.report(JSON.stringify(value, undefined, 2));
  }

  note(text: string, style?: Style): void {
    this.#clearStep();
    process.stderr.write(`${style ? paint(process.stderr, style, text) : text}\n`);
  }

  readonly step = (text: string): void => {
    if (hasColor(process.stderr)) {
      process.stderr.write(`\r\x1b[K${paint(process.stderr, 'dim', `${text}…`)}`);
      this.#showsStep = true;
    } else if (process.stderr.isTTY || performance.now() - this.#started > QUIET_PERIOD) this.note(`${text}…`);
  };

  #clearStep(): void {
    if (this.#showsStep) process.stderr.write('\r\x1b[K');
    this.#showsStep = false;
  }
}
