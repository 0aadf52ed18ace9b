import { testDriver } from './suite.js';

await testDriver('kivy');
