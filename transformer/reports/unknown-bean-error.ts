/** A report was asked about a bean that the application does not have. The message is meant for the user. */
export class UnknownBeanError extends Error {}
