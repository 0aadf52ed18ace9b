/** A message as its file has it. Each character stands for one byte, since the charset is chosen once all are known. */
export interface Entry {
  /** The id, after its context and `CONTEXT_END` if it has one. The header's is empty. */
  readonly key: string;
  /** The translation, or each form of a plural. */
  readonly forms: readonly string[];
}

const CONTEXT_END = '\x04';

/** As in GNU gettext, an empty context is not the same as none. */
export function keyOf(context: string | undefined, msgid: string): string {
  return context === undefined ? msgid : context + CONTEXT_END + msgid;
}

export function msgidOf(key: string): string {
  return key.slice(key.indexOf(CONTEXT_END) + 1);
}
