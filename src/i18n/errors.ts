import { addLibraryErrors } from '../tasks/codec/error-classes.js';

/** A catalog is broken, a font cannot be used, a language's name is not one, or a localizer's name is in use or unknown. */
export class I18nError extends Error {
  override readonly name = 'I18nError';
  readonly code = 'ERR_I18N';
}

addLibraryErrors(I18nError);
