import { Input, type Decoder } from '../values/input.js';
import type { Outline } from '../values/outline.js';
import { AS_SETTING } from '../values/text-formats.js';
import { ValueAssembler, type TypeHints } from './value-assembler.js';
import type { ConfigEntry } from './entry.js';
import type { ConfigEnvironment } from './environment.js';
import { invalidConfiguration } from './errors.js';
import { explain, type SettingProblem } from './explanation.js';
import { atKey, isExactKey, type KeyMatch } from './match.js';

/** Reads an application's settings, and collects their errors so that one message can list them all. */
export class Settings {
  /** A `SettingProblem` can be explained only at the end, when it is known which entries no setting uses. */
  readonly #problems: (SettingProblem | string)[] = [];
  readonly #used = new Set<ConfigEntry>();
  /** Entries that look like a mistyped group, and that no setting has read as one value so far. */
  #suspects: readonly KeyMatch[];

  constructor(private readonly environment: ConfigEnvironment) {
    this.#suspects = environment.allMatches.filter(({ entry }) => entry.warningIfGroup);
  }

  required(key: string, decode: Decoder, outline: Outline = 'value'): unknown {
    return this.#read(key, decode, outline, false);
  }

  optional(key: string, decode: Decoder, outline: Outline = 'value'): unknown {
    return this.#read(key, decode, outline, true);
  }

  /** Throws if any setting is invalid. No value that was read may be used before this returns. */
  check(): void {
    for (const { entry } of this.#suspects) this.environment.warn(entry.warningIfGroup as string);
    if (this.#problems.length === 0) return;
    const unused = this.environment.allMatches.map(({ entry }) => entry).filter((entry) => !this.#used.has(entry));
    const lines = new Set(this.#problems.map((one) => (typeof one === 'string' ? one : explain(one, unused))));
    const count = lines.size === 1 ? '1 setting is' : `${lines.size} settings are`;
    throw invalidConfiguration([`${count} missing or wrong.`, ...lines].join('\n  '));
  }

  /** Decodes repeatedly, for as long as the errors yield new hints about the type. */
  #read(key: string, decode: Decoder, outline: Outline, isOptional: boolean): unknown {
    const hints: TypeHints = { required: new Set(), notNullable: new Set() };
    if (!isOptional && hasFields(outline)) hints.required.add(key);
    for (;;) {
      const assembler = new ValueAssembler(this.environment.allMatches, this.environment.warn, hints);
      const value = assembler.valueOf(key, outline);
      const input = new Input();
      input.textFormat = AS_SETTING;
      const isAbsent = value === undefined || (value === '' && outline === 'value');
      const result = isOptional && isAbsent ? undefined : decode(input, value, key || undefined);
      const problems = input.faults.map(({ path, message, kind }): SettingProblem => ({
        path,
        message,
        isMissing: kind === 'missing',
        position: assembler.positions.get(path),
      }));
      if (addHints(hints, problems)) continue;

      for (const { match } of assembler.positions.values()) if (match && isExactKey(match)) this.#used.add(match.entry);
      if (this.#suspects.length > 0) this.#clearSuspects(assembler);
      for (const [path, message] of assembler.faults) this.#problems.push(`${path} ${message}`);
      this.#problems.push(...problems.filter(({ path }) => !assembler.faults.has(path)));
      return result;
    }
  }

  /** `localhost:8080` on a line of its own is no mistake where the type asks for text. */
  #clearSuspects({ positions }: ValueAssembler): void {
    for (const [path, { outline }] of positions) {
      if (!takesText(outline)) continue;
      const taken = atKey(this.#suspects, path).filter(isExactKey);
      this.#suspects = this.#suspects.filter(({ entry }) => !taken.some((match) => match.entry === entry));
    }
  }
}

const takesText = (outline: Outline): boolean =>
  outline === 'text' || (typeof outline === 'object' && 'list' in outline && outline.list === 'text');

const hasFields = (outline: Outline): boolean => typeof outline === 'object' && 'fields' in outline;

/** Adds to `hints` what the errors show about the type, and returns whether any of that is new. */
function addHints({ required, notNullable }: TypeHints, problems: readonly SettingProblem[]): boolean {
  const known = required.size + notNullable.size;
  for (const { path, position } of problems) {
    if (!position) continue;
    if (position.value === null) notNullable.add(path);
    else if (position.value === undefined && hasFields(position.outline)) required.add(path);
  }
  return required.size + notNullable.size > known;
}
