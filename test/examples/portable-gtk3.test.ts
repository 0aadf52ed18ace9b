import { testPortableExamples } from '../support/portable.js';

testPortableExamples('gtk3');
