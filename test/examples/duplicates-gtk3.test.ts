import { testGtkDemo } from '../support/duplicates-gtk.js';

testGtkDemo(3);
