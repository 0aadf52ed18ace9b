import { gtkKit } from './gtk.js';

export const {
  imports,
  pressEvent,
  closeEvent,
  createEngine,
  destroy,
  setTimer,
  shownTexts,
  createLoop,
  openWindow,
  openBoard,
} = gtkKit(3);
