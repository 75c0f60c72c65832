/** Where an application's profiles and settings come from. */
export interface EnvironmentOptions {
  /**
   * The active profiles. By default they are those of `PREWIRE_PROFILES`, in the environment or in `.env`, separated by
   * commas. A later profile's files override an earlier one's. A child application has its parent's, and cannot name
   * any.
   */
  readonly profiles?: readonly string[];
  /** Settings that override the environment and every file: flat, as `{ 'server.port': 8080 }`, or nested. */
  readonly config?: object;
  /**
   * The folder of `.env` and the `application` files, by default the working directory. Files in its `config` folder
   * take precedence. A child application reads its parent's files, and cannot name a folder.
   */
  readonly configDirectory?: string | URL;
}

/** Any bean can have this injected, to read settings whose keys are known only at run time. */
export interface Environment {
  /** Empty if no profile is active. */
  readonly activeProfiles: readonly string[];
  /** The text of a setting, from whichever source sets it, with its placeholders resolved. */
  get(key: string): string | undefined;
  /** Replaces each `${key}` and `${key:default}` in a text. It throws for a key that is unset and has no default. */
  resolvePlaceholders(text: string): string;
}
