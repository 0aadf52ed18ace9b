import { gtkKit } from './gtk.js';

export const {
  imports,
  pressEvent,
  closeEvent,
  createEngine,
  destroy,
  platform,
  paint,
  setTimer,
  shownTexts,
  createLoop,
  openWindow,
  openBoard,
} = gtkKit(4);
