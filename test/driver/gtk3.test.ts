import { testDriver } from './suite.js';

await testDriver('gtk3');
