/** A mistake in the command line, and not in the configuration. The exit status is 2. */
export class UsageError extends Error {}
