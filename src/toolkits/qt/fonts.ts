import { fontconfigHas, isAmong } from '../native/fonts.js';
import type { NodeGui } from './nodegui.js';

interface FontDatabase {
  new (): { families(): string[] };
  addApplicationFont(file: string): number;
  applicationFontFamilies(id: number): string[];
}

export function loadFont(qt: NodeGui, family: string, file: string | undefined): string | undefined {
  const { QFontDatabase } = qt as NodeGui & { QFontDatabase: FontDatabase };
  const id = file === undefined ? undefined : QFontDatabase.addApplicationFont(file);
  if (id === -1) return undefined;
  // Where two foundries have a family, Qt lists it as "Family [Foundry]".
  const families = new QFontDatabase().families().flatMap((name) => [name, name.replace(/ \[.*\]$/, '')]);
  if (isAmong(families, family) || fontconfigHas(family)) return family;
  return id === undefined ? undefined : QFontDatabase.applicationFontFamilies(id)[0];
}
