import type { EnvironmentOptions } from '../api/environment.js';
import { canonicalKey, idOf } from '../values/setting-key.js';
import { ValueAssembler } from './value-assembler.js';
import { entryAt, variableKey, type ConfigSource } from './entry.js';
import { invalidConfiguration, type Warn } from './errors.js';
import { configFolders, readApplicationFiles, readDotenvFiles } from './files.js';
import { allMatchesIn, type KeyMatch } from './match.js';
import { optionSource } from './option.js';
import { activeProfiles } from './profiles.js';
import { warnOfProfileKeys, warnOfShellDefaults, warnOnce } from './warnings.js';

/** What a `@ConditionalOnProperty` expects of one key. */
interface ExpectedValue {
  readonly havingValue?: string;
  readonly matchIfMissing?: boolean;
}

/** The active profiles and every source of settings, as they were when the application started. */
export class ConfigEnvironment {
  constructor(
    readonly profiles: ReadonlySet<string>,
    readonly allMatches: readonly KeyMatch[],
    readonly warn: Warn,
    /** The warnings logged so far. A child shares its parent's, because it shares the files. */
    readonly warned: Set<string>,
  ) {}

  /** Spring's `@ConditionalOnProperty`. */
  holds(key: string, { havingValue, matchIfMissing = false }: ExpectedValue = {}): boolean {
    for (const { entry } of this.allMatches) {
      if (entry.warningIfGroup && canonicalKey(key).startsWith(`${idOf(entry.steps)}.`))
        this.warn(entry.warningIfGroup);
    }
    const value = textAt(this.allMatches, key, this.warn)?.trim().toLowerCase();
    if (value === undefined) return matchIfMissing;
    return havingValue ? value === havingValue.toLowerCase() : value !== 'false';
  }
}

/** `log` gets each warning once, whether it is found during loading or when a setting is read. */
export async function loadEnvironment(
  options: EnvironmentOptions = {},
  parent?: ConfigEnvironment,
  log: Warn = console.warn,
): Promise<ConfigEnvironment> {
  const warned = parent?.warned ?? new Set<string>();
  const warn = warnOnce(log, warned);
  const own = allMatchesIn([optionSource(options.config)]);
  if (parent) {
    for (const name of ['profiles', 'configDirectory'] as const) {
      if (options[name] !== undefined)
        throw invalidConfiguration(
          `A child application inherits its parent's ${name}. Pass that option to the parent.`,
        );
    }
    return new ConfigEnvironment(parent.profiles, [...own, ...parent.allMatches], warn, warned);
  }

  const folders = configFolders(options.configDirectory);
  const variables = allMatchesIn([processSource(), ...(await readDotenvFiles(folders))]);
  const profiles = activeProfiles(options.profiles ?? textAt(variables, 'prewire.profiles', warn)?.split(',') ?? []);
  const files = allMatchesIn(await readApplicationFiles(folders, profiles, warn));
  const allMatches = [...own, ...variables, ...files];
  warnOfProfileKeys(allMatches, [...own, ...files], profiles, warn);
  warnOfShellDefaults(files, warn);
  return new ConfigEnvironment(profiles, allMatches, warn, warned);
}

function processSource(): ConfigSource {
  const entries = Object.entries(process.env).map(([name, value = '']) =>
    entryAt(variableKey(name), value, `the environment variable ${name}`),
  );
  return { entries };
}

export function textAt(allMatches: readonly KeyMatch[], key: string, warn: Warn): string | undefined {
  const assembler = new ValueAssembler(allMatches, warn);
  const value = assembler.valueOf(key, 'text');
  const fault = assembler.faults.get(key);
  if (fault) throw invalidConfiguration(`${key} ${fault}`);
  return typeof value === 'string' ? value : undefined;
}
