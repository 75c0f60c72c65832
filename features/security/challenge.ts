/** The `realm` parameter of a `WWW-Authenticate` header. */
export function realmParameter(realm: string = 'api'): string {
  if (!/^[ -~]+$/.test(realm)) throw new TypeError(`A realm must be printable ASCII, but is ${JSON.stringify(realm)}.`);
  return `realm="${realm.replace(/["\\]/g, '\\$&')}"`;
}
