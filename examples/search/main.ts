// Searches a folder's files as you type. Run it with: npx tsx examples/search/main.ts [folder]
import { resolve } from 'node:path';
import { TkEngine } from 'async-gui/tk';
import { showSearch } from './window.js';

const engine = new TkEngine();
showSearch(engine, resolve(process.argv[2] ?? '.'));
await engine.run();
