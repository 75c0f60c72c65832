import type { Location } from '../model/source.js';
import type { Scenario } from '../model/scenarios.js';
import type { Fix, ProposedFix } from './fix.js';

export interface Kind {
  readonly code: string;
  /** Shown by tsc as `TS990001`. */
  readonly number: number;
  readonly severity: 'error' | 'warning';
  /** One sentence for the manual. */
  readonly summary: string;
}

/** Another place that a diagnostic is about, such as a candidate bean. */
export interface RelatedLocation {
  readonly location: Location;
  readonly message: string;
}

export interface Diagnostic extends Omit<Kind, 'summary'> {
  /** Which of its code's cases it is: the name of the catalogue's function that made it. */
  readonly wording: string;
  /** Starts with `[prewire/CODE]`. */
  readonly message: string;
  /** Unset for a fault in the configuration. */
  readonly location: Location | undefined;
  /** `message` lists them too, up to a limit. */
  readonly related: readonly RelatedLocation[];
  /** Alternatives, the likeliest first. `compile` writes them from `proposedFixes`, as its last step. */
  readonly fixes: readonly Fix[];
  readonly proposedFixes: readonly ProposedFix[];
}

/** `scenarios` are those in which the fault is; by default, all. */
export type Report = (diagnostic: Diagnostic, scenarios?: readonly Scenario[]) => void;

/** A line that is rendered from a related location. One that a long list leaves out has no text. */
export interface RelatedLine {
  readonly text: string | undefined;
  readonly related: RelatedLocation;
}

/** The first line says what is wrong, those after it give the evidence, and the last says what to type. A `ProposedFix` adds no text. */
export type Lines = readonly (string | RelatedLine | ProposedFix | false | undefined)[];

type Wording = (...facts: never[]) => Lines;

export type Entry<Wordings extends Record<string, Wording>> = Kind & {
  readonly [Name in keyof Wordings]: (at: Location | undefined, ...facts: Parameters<Wordings[Name]>) => Diagnostic;
};

/** Makes a catalogue entry, with a function for each way in which its code comes about. */
export function define<Wordings extends Record<string, Wording>>(kind: Kind, wordings: Wordings): Entry<Wordings> {
  const { code, number, severity } = kind;
  const functions = Object.entries(wordings).map(([name, wording]) => [
    name,
    (location: Location | undefined, ...facts: never[]): Diagnostic => {
      const lines = wording(...facts).flatMap((line) => line || []);
      const texts = lines.flatMap((line) => (typeof line === 'string' ? line : ('text' in line && line.text) || []));
      const data = lines.filter((line) => typeof line !== 'string');
      return {
        code,
        number,
        severity,
        wording: name,
        location,
        message: `[prewire/${code}] ${texts.join('\n  ')}`,
        related: data.flatMap((line) => ('related' in line ? line.related : [])),
        fixes: [],
        proposedFixes: data.filter((line) => 'changes' in line),
      };
    },
  ]);
  return { ...kind, ...Object.fromEntries(functions) } as Entry<Wordings>;
}

/** For a case of an error's code that may well be meant. */
export const asWarning = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, severity: 'warning' });

/** Whether `diagnostic` has the code of `entry`, and one of these wordings if any are named. */
export function isOf<Of extends Kind>(
  { code, wording }: Diagnostic,
  entry: Of,
  ...wordings: Exclude<keyof Of & string, keyof Kind>[]
): boolean {
  return code === entry.code && (wordings.length === 0 || wordings.some((name) => name === wording));
}

/** A diagnostic with its place, for generated code to refuse a start with. */
export const withPlace = ({ location, message }: Diagnostic): string =>
  `${location?.label ?? 'tsconfig.json'} ${message}`;

/** How many rows a message lists, and for how many candidates it proposes fixes. */
export const MAX_LISTED = 12;

/** Lines up the second column of `rows`. */
export function table(rows: readonly (readonly [string, string])[], limit = MAX_LISTED): string[] {
  const shown = rows.slice(0, limit);
  const width = Math.max(...shown.map(([first]) => first.length));
  const rest = rows.length > limit ? [`and ${rows.length - limit} more`] : [];
  return [...shown.map(([first, second]) => `${first.padEnd(width)}  ${second}`), ...rest];
}

/** A table of related locations, a row for each. */
export function listed(rows: readonly RelatedLocation[]): RelatedLine[] {
  const texts = table(rows.map(({ message, location }) => [message, location.label]));
  return rows.map((related, index) => ({ text: texts[index], related }));
}

/** One related location in a line, such as `started at src/main.ts:3`. */
export const relatedLine = (message: string, location: Location): RelatedLine => ({
  text: `${message} at ${location.label}`,
  related: { location, message },
});

/** `a, b or c`. */
export const either = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : (items[0] ?? '');
