import { addFontFile, isAmong, loadPangoFont, usesFontconfig } from '../native/fonts.js';
import type { Gi, GtkObject } from './gi.js';

const APPLICATION_PRIORITY = 600;
const providers = new WeakMap<GtkObject, InstanceType<Gi['Gtk']['CssProvider']>>();

interface PangoUser {
  getPangoContext(): { listFamilies(): { getName(): string }[] };
}

export function loadFont({ Gtk }: Gi, family: string, file: string | undefined): string | undefined {
  if (usesFontconfig) return loadPangoFont(family, file);
  if (file !== undefined && !addFontFile(file)) return undefined;
  const families = (new Gtk.Box() as object as PangoUser).getPangoContext().listFamilies();
  return isAmong(
    families.map((one) => one.getName()),
    family,
  )
    ? family
    : undefined;
}

export function setFont({ Gtk }: Gi, widget: GtkObject, family: string | undefined): void {
  if (!(widget instanceof Gtk.Widget) || (family === undefined && !providers.has(widget))) return;
  if (!providers.has(widget)) {
    providers.set(widget, new Gtk.CssProvider());
    widget.getStyleContext().addProvider(providers.get(widget)!, APPLICATION_PRIORITY);
  }
  const quoted = family?.replace(
    /["\\\p{Cc}]/gu,
    (character) => `\\${character.charCodeAt(0).toString(16)} `,
  );
  providers
    .get(widget)!
    .loadFromData(Buffer.from(quoted === undefined ? ' ' : `* { font-family: "${quoted}"; }`));
}
