/** A fault in how a command or a plugin is used, whose message says all. */
export class UsageError extends Error {}
