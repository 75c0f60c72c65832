/** `GET,POST /a /b`. */
export function describeMapping(route: {
  readonly methods: readonly string[];
  readonly paths: readonly string[];
}): string {
  const { methods, paths } = route;
  return paths.length === 0 ? '(any other request)' : `${methods.join() || 'ANY'} ${paths.join(' ')}`;
}
