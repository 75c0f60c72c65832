/** A misuse of the command or a plugin. Its message is shown without a stack. */
export class UsageError extends Error {}
