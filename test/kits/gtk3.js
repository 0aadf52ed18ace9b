import { gtkKit } from './gtk.js';

export const { imports, pressEvent, closeEvent, createEngine, setTimer, openWindow } = gtkKit(3);
