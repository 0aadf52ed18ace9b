import type { Toolkit } from '../../engine/toolkit.js';
import { I18nError } from '../../i18n/errors.js';
import { FOLLOW, watchInstalled } from '../../i18n/installed.js';
import { show } from '../../util/errors.js';
import type { Python } from '../python/python.js';

/** A `KvLocalizer` of localizers.py. */
interface KvLocalizer {
  update(lang: string, font: string | undefined): void;
  remove(): void;
}

interface Module {
  add(name: string, translators: object, setLang: (lang: string) => void): KvLocalizer | null;
}

/** Lets `.kv` files use each installed localizer by its name, until the function that this gives is called. */
export function shareLocalizers(python: Python, toolkit: Toolkit): () => void {
  return watchInstalled((name, localizer) => {
    const { _, ngettext, pgettext, npgettext } = localizer;
    const { font, stop } = localizer[FOLLOW](toolkit, (next) => shared?.update(localizer.lang, next));
    const shared = python
      .import<Module>('async_gui_node.kivy.localizers')
      .add(name, { _, ngettext, pgettext, npgettext }, (lang) => void (localizer.lang = lang));
    if (!shared) {
      stop();
      throw new I18nError(
        `The name ${show(name)} has a meaning in .kv files already. Install the localizer under another name.`,
      );
    }
    shared.update(localizer.lang, font);
    return () => (stop(), shared.remove());
  });
}
