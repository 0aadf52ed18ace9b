import { gettextTranslator, Localizer } from 'async-gui/i18n';
import { onTestFinished } from 'vitest';

export const open = (folder, lang) =>
  new Localizer({ lang, translatorFactory: gettextTranslator('app', folder), fontPicker: () => undefined });

export const entries = (...pairs) =>
  pairs.map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`).join('\n');

/** Gives a function that gives the warnings since this call, each as its code and its message. */
export function watchWarnings() {
  const warnings = [];
  const keep = ({ code, message }) => warnings.push(`${code} ${message}`);
  // In place of Node's own listener, which prints them.
  const others = process.listeners('warning');
  process.removeAllListeners('warning').on('warning', keep);
  onTestFinished(() => {
    process.off('warning', keep);
    for (const listener of others) process.on('warning', listener);
  });
  return () => new Promise((resolve) => setImmediate(resolve, warnings));
}
