// This module loads jose, so it is itself loaded only once there is a token to verify.
import type { CryptoKey, JWSHeaderParameters } from 'jose';
import { JWKSMultipleMatchingKeys, JWTInvalid } from 'jose/errors';
import { decodeJwt } from 'jose/jwt/decode';
import { jwtVerify } from 'jose/jwt/verify';
import { remembering } from './jwt-cache.js';
import { RemoteKeys } from './jwt-keys.js';
import type { JwtSettings, TokenRules, Verifier } from './jwt-options.js';

export async function createVerifier(settings: JwtSettings): Promise<Verifier> {
  const { keys, rules } = settings;
  if (keys instanceof Uint8Array) return remembering(await withSecret(keys, rules), settings, () => keys);
  const remote = new RemoteKeys(keys);
  return remembering(withKeyServer(remote, rules), settings, () => remote.inUse);
}

/** Given the bytes, jose would import them again for each token. */
async function withSecret(secret: Uint8Array, rules: TokenRules): Promise<Verifier> {
  const keys = new Map<string, CryptoKey>();
  for (const name of rules.algorithms) {
    const algorithm = { name: 'HMAC', hash: name.replace('HS', 'SHA-') };
    keys.set(name, await crypto.subtle.importKey('raw', secret, algorithm, false, ['verify']));
  }
  const [first] = keys.values();
  if (first && keys.size === 1) return (token) => jwtVerify(token, first, rules);
  return (token) => jwtVerify(token, ({ alg = '' }: JWSHeaderParameters) => keys.get(alg) as CryptoKey, rules);
}

function withKeyServer(keys: RemoteKeys, rules: TokenRules): Verifier {
  return async (token) => {
    const keyFor = (header: JWSHeaderParameters): Promise<CryptoKey> =>
      keys.find(header, () => checkAddressee(token, rules));
    try {
      return await jwtVerify(token, keyFor, rules);
    } catch (error) {
      if (!(error instanceof JWKSMultipleMatchingKeys)) throw error;
      // The token names no key, and the server has several, as it does during a rotation.
      for await (const key of error) {
        const verified = await jwtVerify(token, key, rules).catch(() => undefined);
        if (verified) return verified;
      }
      throw error;
    }
  };
}

/** A token for someone else is bad whatever the key server would say. Its claims are not yet verified, so they can only refuse it. */
function checkAddressee(token: string, { issuer, audience }: TokenRules): void {
  const { iss, aud } = decodeJwt(token);
  const meets = (claim: unknown, expected?: readonly string[]): boolean =>
    expected?.some((value) => [claim].flat().includes(value)) ?? true;
  if (!meets(iss, issuer) || !meets(aud, audience)) throw new JWTInvalid('The token has another issuer or audience.');
}
