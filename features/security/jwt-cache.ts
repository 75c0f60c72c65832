// A client sends one token many times, and checking its signature is most of the cost of a request.
import { decodeJwt } from 'jose/jwt/decode';
import { LRUCache } from 'lru-cache';
import type { JwtSettings, Verifier } from './jwt-options.js';

/**
 * Makes `verify` remember the tokens that it has accepted. One is verified again once it has expired, or once `keysInUse`
 * gives another object than it did then. That gives `undefined` while no keys are trusted.
 */
export function remembering(
  verify: Verifier,
  { rules, cacheSize }: JwtSettings,
  keysInUse: () => object | undefined,
): Verifier {
  if (cacheSize === 0) return verify;
  const accepted = new LRUCache<string, object>({ max: cacheSize });
  return (token) => {
    const keys = keysInUse();
    if (keys && accepted.get(token) === keys) {
      // Each request gets claims of its own, which its code may change.
      const payload = decodeJwt(token);
      if (Math.floor(Date.now() / 1000) - rules.clockTolerance < (payload.exp ?? 0))
        return Promise.resolve({ payload });
    }
    return verify(token).then((verified) => {
      if (keys && keys === keysInUse()) accepted.set(token, keys);
      return verified;
    });
  };
}
