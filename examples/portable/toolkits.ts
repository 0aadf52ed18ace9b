import type { Ui } from './ui.js';

export const TOOLKITS: Record<string, () => Promise<Ui>> = {
  tk: async () => (await import('./tk.js')).createUi(),
  gtk3: async () => (await import('./gtk.js')).createUi(3),
  gtk4: async () => (await import('./gtk.js')).createUi(4),
  qt: async () => (await import('./qt.js')).createUi(),
  wx: async () => (await import('./wx.js')).createUi(),
  kivy: async () => (await import('./kivy.js')).createUi(),
};
