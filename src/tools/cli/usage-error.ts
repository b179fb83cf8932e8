/** A wrong call, as against a fault in the configuration. */
export class UsageError extends Error {}
