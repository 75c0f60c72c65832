import { parseDuration, type DurationLiteral } from 'prewire';

const HMAC_ALGORITHMS = ['HS256', 'HS384', 'HS512'] as const;
// prettier-ignore
const PUBLIC_KEY_ALGORITHMS = [
  'RS256', 'RS384', 'RS512', 'PS256', 'PS384', 'PS512', 'ES256', 'ES384', 'ES512', 'EdDSA', 'Ed25519',
] as const;

/** Which tokens a `JwtAuthenticator` accepts. Give either `secret` or `jwksUrl`. */
export interface JwtOptions {
  /** The key of tokens that you issue yourself: at least 32 random bytes, 48 for HS384 and 64 for HS512. */
  readonly secret?: string | Uint8Array;
  /** Where an identity provider publishes its public keys. It needs `algorithms`, `issuer` and `audience`. */
  readonly jwksUrl?: string | URL;
  /** With a secret, by default only HS256. */
  readonly algorithms?: readonly (typeof HMAC_ALGORITHMS | typeof PUBLIC_KEY_ALGORITHMS)[number][];
  /** A token's `iss` must be one of these. */
  readonly issuer?: string | readonly string[];
  /** A token's `aud` must have one of these. `false` is for a provider whose tokens have none. */
  readonly audience?: string | readonly string[] | false;
  /** How far a token may be past its `exp`, or ahead of its `nbf`. By default not at all. */
  readonly clockTolerance?: DurationLiteral;
  /** The claim that is the principal's name. By default `sub`. */
  readonly nameClaim?: string;
  /** The claim that has the roles, as a list or between spaces, or the path to a nested one. By default `roles`. */
  readonly rolesClaim?: string | readonly string[];
  /** For the challenge. By default `api`. */
  readonly realm?: string;
  /** How many accepted tokens are remembered, so that their signatures are not checked again. By default 1,000. */
  readonly cacheSize?: number;
  /** How long fetched keys are trusted. By default 10 minutes. */
  readonly jwksMaxAge?: DurationLiteral;
  /** The least time between two fetches. By default 5 seconds. */
  readonly jwksCooldown?: DurationLiteral;
  /** How long a fetch may take. By default 5 seconds. */
  readonly jwksTimeout?: DurationLiteral;
  /** Allows a `jwksUrl` without TLS on another machine, for a network that you trust. */
  readonly jwksAllowHttp?: boolean;
}

/** Durations are in milliseconds. */
export interface KeyServer {
  readonly url: URL;
  readonly maxAge: number;
  readonly cooldown: number;
  readonly timeout: number;
}

/** What a token must meet, in jose's terms. */
export interface TokenRules {
  readonly algorithms: string[];
  readonly issuer?: string[];
  readonly audience?: string[];
  /** In seconds. */
  readonly clockTolerance: number;
  readonly requiredClaims: string[];
}

export interface JwtSettings {
  readonly keys: Uint8Array | KeyServer;
  readonly rules: TokenRules;
  readonly cacheSize: number;
}

/** Rejects with an `UndecidedError` if there are no keys, and with any other error for a bad token. */
export type Verifier = (token: string) => Promise<{ readonly payload: Readonly<Record<string, unknown>> }>;

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;
const LONGEST_TIMER = 2 ** 31 - 1;

function refuse(reason: string): never {
  throw new TypeError(`JwtAuthenticator: ${reason}`);
}

/** Throws for options that would let a wrong token in. No message repeats the secret or the URL. */
export function settingsOf(options: JwtOptions): JwtSettings {
  const { secret, jwksUrl, cacheSize = 1000 } = options;
  if ((secret === undefined) === (jwksUrl === undefined)) refuse("give either 'secret' or 'jwksUrl'.");
  if (!Number.isInteger(cacheSize) || cacheSize < 0)
    refuse(`'cacheSize' must be an integer from 0 up, but is ${cacheSize}.`);
  const algorithms = algorithmsOf(options);
  const keys = secret === undefined ? keyServerOf(options) : secretOf(secret, algorithms);
  const issuer = expectedValuesOf(options, 'issuer');
  const audience = options.audience === false ? undefined : expectedValuesOf(options, 'audience');
  const clockTolerance = durationOf(options, 'clockTolerance', 0, 0) / 1000;
  return {
    keys,
    cacheSize,
    rules: {
      algorithms,
      clockTolerance,
      requiredClaims: ['exp'],
      ...(issuer && { issuer }),
      ...(audience && { audience }),
    },
  };
}

function algorithmsOf({ secret, algorithms = secret === undefined ? [] : ['HS256'] }: JwtOptions): string[] {
  const [source, allowed]: [string, readonly string[]] =
    secret === undefined ? ['jwksUrl', PUBLIC_KEY_ALGORITHMS] : ['secret', HMAC_ALGORITHMS];
  const fix = `With '${source}', list in 'algorithms' those that the issuer uses, of ${allowed.join(', ')}.`;
  const listed = [algorithms].flat();
  if (listed.length === 0) refuse(`a token must not choose its own algorithm. ${fix}`);
  for (const name of listed) if (!allowed.includes(name)) refuse(`the algorithm '${name}' is not allowed. ${fix}`);
  return listed;
}

/** RFC 7518, section 3.2, requires a key as long as the hash. */
function secretOf(secret: string | Uint8Array, algorithms: readonly string[]): Uint8Array {
  if (typeof secret !== 'string' && !(secret instanceof Uint8Array)) refuse("'secret' must be a string or bytes.");
  const bytes = Buffer.from(secret);
  const least = Math.max(...algorithms.map((name) => Number(name.slice('HS'.length)) / 8));
  if (bytes.length < least)
    refuse(`'secret' has ${bytes.length} bytes, and needs ${least}. Make one with 'openssl rand -base64 ${least}'.`);
  if (bytes.includes('-----BEGIN '))
    refuse("'secret' is a PEM key, and whoever has a public key could sign with it. Use 'jwksUrl' for a key pair.");
  return bytes;
}

function keyServerOf(options: JwtOptions): KeyServer {
  const text = String(options.jwksUrl);
  if (!/^https?:/i.test(text) || !URL.canParse(text)) refuse("'jwksUrl' must be an https URL.");
  const url = new URL(text);
  if (url.username || url.password) refuse("'jwksUrl' must not have a user name or a password.");
  if (url.protocol === 'http:' && !LOOPBACK.test(url.hostname) && options.jwksAllowHttp !== true)
    refuse("without TLS, the keys of 'jwksUrl' could be replaced on their way. Use https, or set 'jwksAllowHttp'.");
  const maxAge = durationOf(options, 'jwksMaxAge', 600_000, 1);
  const cooldown = durationOf(options, 'jwksCooldown', Math.min(5000, maxAge), 1);
  if (cooldown > maxAge) refuse("'jwksCooldown' must not be longer than 'jwksMaxAge'.");
  return { url, maxAge, cooldown, timeout: durationOf(options, 'jwksTimeout', 5000, 1) };
}

/** An option that is present and undefined is most likely an environment variable that is not set. */
function expectedValuesOf(options: JwtOptions, name: 'issuer' | 'audience'): string[] | undefined {
  if (!(name in options)) {
    if (options.secret !== undefined) return undefined;
    refuse(`'jwksUrl' needs '${name}', as a provider signs other applications' tokens with the same keys.`);
  }
  const values: unknown[] = [options[name]].flat();
  if (values.length > 0 && values.every((value) => typeof value === 'string' && value !== ''))
    return values as string[];
  refuse(`'${name}' must be a text that is not empty, or a list of those.`);
}

function durationOf(
  options: JwtOptions,
  name: 'clockTolerance' | 'jwksMaxAge' | 'jwksCooldown' | 'jwksTimeout',
  byDefault: number,
  least: number,
): number {
  const duration = parseDuration(options[name] ?? byDefault);
  if (duration !== undefined && duration >= least && duration <= LONGEST_TIMER) return Math.ceil(duration);
  refuse(`'${name}' must be a duration such as '30s', from ${least} ms to 24 days, but is '${options[name]}'.`);
}
