/**
 * A part of Node or V8 that the library relies on is missing, or has changed. The message is a clause that names the
 * part, so that a caller can put it after "because" in an error or a warning of its own.
 */
export class PlatformError extends Error {}
