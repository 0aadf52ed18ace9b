export { I18nError } from './errors.js';
export { gettextTranslator } from './gettext.js';
export { Localizer, type LocalizerOptions } from './localizer.js';
export { mappingTranslator, type TranslationTable } from './mapping.js';
export type { Message, Translator, TranslatorFactory } from './translator.js';
export { userLanguages } from './user-languages.js';
