import { openWindow } from './window.js';

await openWindow().run(); // until the window closes
