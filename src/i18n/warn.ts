const given = new Set<string>();

/** Once for each message, since catalogs are read again each time that the language is set. */
export function warnOnce(code: string, message: string): void {
  if (given.has(message)) return;
  given.add(message);
  process.emitWarning(message, { type: 'AsyncGuiWarning', code });
}
