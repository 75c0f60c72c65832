/**
 * Creates an error without a stack trace. That would show only the runtime's frames, and cost more than the rest of a
 * 404.
 */
export function stackless<T extends Error>(make: () => T): T {
  const limit = Error.stackTraceLimit;
  // Unlike an assignment, this does not throw under `--frozen-intrinsics`.
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return make();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}
