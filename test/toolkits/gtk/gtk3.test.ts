import { testGtk } from '../../support/gtk-suite.js';

await testGtk(3);
