// The localizers that have a name. An engine watches them here, and so does not load the code for catalogs.
import type { Toolkit } from '../engine/toolkit.js';
import { show } from '../util/errors.js';
import { warnOnce } from '../util/warn.js';
import { I18nError } from './errors.js';

/** The key of the method by which a toolkit follows a localizer's language and font. */
export const FOLLOW: unique symbol = Symbol('follow');

type Stop = () => void;

/** What a toolkit needs of a `Localizer`. */
export interface Installed extends Record<
  '_' | 'ngettext' | 'pgettext' | 'npgettext',
  (...args: never[]) => string
> {
  lang: string;
  [FOLLOW](
    toolkit: Toolkit,
    update: (font: string | undefined) => void,
  ): { font: string | undefined; stop: Stop };
}

/** Shares a localizer with a toolkit, and gives the function that undoes that. It throws if it cannot. */
type Share = (name: string, localizer: Installed) => Stop;

const installed = new Map<string, Installed>();
/** Each with the way to undo what it has shared, by name. */
const watchers = new Map<Share, Map<string, Stop>>();

export function getInstalled(name: string): Installed {
  const found = installed.get(name);
  if (!found) throw new I18nError(`No localizer is installed as ${show(name)}. Call its install() first.`);
  return found;
}

export function install(name: string, localizer: Installed): Stop {
  if (installed.has(name))
    throw new I18nError(`A localizer is installed as ${show(name)} already. Choose another name.`);
  for (const [share, stops] of watchers) stops.set(name, share(name, localizer));
  installed.set(name, localizer);
  return () => {
    installed.delete(name);
    for (const stops of watchers.values()) {
      stops.get(name)?.();
      stops.delete(name);
    }
  };
}

/** Calls `share` for each localizer that is installed, now or later. */
export function watchInstalled(share: Share): Stop {
  const stops = new Map<string, Stop>();
  for (const [name, localizer] of installed) {
    try {
      stops.set(name, share(name, localizer));
    } catch (error) {
      // Its install() is over, and the program may have no use for it in this toolkit.
      const reason = (error as Error).message;
      warnOnce(
        'ASYNC_GUI_LOCALIZER_NOT_SHARED',
        `.kv files cannot use the localizer ${show(name)}. ${reason}`,
      );
    }
  }
  watchers.set(share, stops);
  return () => {
    watchers.delete(share);
    for (const stop of stops.values()) stop();
  };
}
