export const fail = () => Promise.reject(new Error('failed'));
export const ignore = () => {};

/** Resolves once all that waits only for other promises has run. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** A promise, and its `open`, which resolves it. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return Object.assign(opened, { open });
}
