import { testPortableExamples } from '../support/portable.js';

testPortableExamples('wx');
