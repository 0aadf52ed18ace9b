import { gtkKit } from './gtk.js';

export const { imports, pressEvent, createEngine, setTimer, openWindow } = gtkKit(3);
