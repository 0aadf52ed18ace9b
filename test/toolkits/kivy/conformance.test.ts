import { testToolkit } from '../../support/toolkit-suite.js';

await testToolkit('kivy');
