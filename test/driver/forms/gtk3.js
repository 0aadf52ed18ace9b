import { gtkForm } from './gtk.js';

export const { createEngine, buildForm } = gtkForm(3);
