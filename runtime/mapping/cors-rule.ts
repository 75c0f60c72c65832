export const DEFAULT_MAX_AGE = 1800;

/** CORS options as lists. An unset key takes its default, which any explicit value overrides in a merge. */
export interface CorsSettings {
  readonly origins?: readonly string[] | undefined;
  readonly methods?: readonly string[] | undefined;
  readonly allowedHeaders?: readonly string[] | undefined;
  readonly exposedHeaders?: readonly string[] | undefined;
  readonly allowCredentials?: boolean | undefined;
  readonly maxAge?: number | undefined;
}

type CorsOptions = {
  readonly [Key in keyof CorsSettings]:
    CorsSettings[Key] | (NonNullable<CorsSettings[Key]> extends object ? string : never);
};

/** Reads `CrossOriginOptions`, in which one string counts as a list. */
export function toSettings(options: CorsOptions): CorsSettings {
  const list = (value: string | readonly string[] | undefined): string[] | undefined =>
    value === undefined ? undefined : [value].flat();
  return {
    origins: list(options.origins)?.map((origin) => origin.replace(/\/$/, '')),
    methods: list(options.methods)?.map((method) => method.toUpperCase()),
    allowedHeaders: list(options.allowedHeaders),
    exposedHeaders: list(options.exposedHeaders),
    allowCredentials: options.allowCredentials,
    maxAge: options.maxAge,
  };
}

/** Lists are joined, and for the rest the `narrower` rule wins. */
export function mergeSettings(wider: CorsSettings, narrower: CorsSettings): CorsSettings {
  const join = (key: 'origins' | 'methods' | 'allowedHeaders' | 'exposedHeaders'): readonly string[] | undefined => {
    const [a, b] = [wider[key], narrower[key]];
    if (!a || !b) return a ?? b;
    return a.includes('*') || b.includes('*') ? ['*'] : [...new Set([...a, ...b])];
  };
  return {
    origins: join('origins'),
    methods: join('methods'),
    allowedHeaders: join('allowedHeaders'),
    exposedHeaders: join('exposedHeaders'),
    allowCredentials: narrower.allowCredentials ?? wider.allowCredentials,
    maxAge: narrower.maxAge ?? wider.maxAge,
  };
}

/** Such a rule would let every site act as the signed-in user, and browsers refuse it. */
export const givesCredentialsToAll = ({ allowCredentials, origins }: CorsSettings): boolean =>
  allowCredentials === true && (origins?.includes('*') ?? true);
