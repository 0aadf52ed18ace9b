// The package ships no declarations. These are the parts of it that are used.
declare module 'gettext-parser' {
  export interface Table {
    readonly headers?: Record<string, string>;
    /** By context, then by id. */
    readonly translations: Record<
      string,
      Record<string, { msgid: string; msgstr?: string[]; comments?: { flag?: string } }>
    >;
  }
  export const mo: { parse(bytes: Buffer, defaultCharset?: string): Table };
  export const po: { parse(text: string): Table };
}
