import { testPortableExamples } from '../support/portable.js';

testPortableExamples('gtk4');
