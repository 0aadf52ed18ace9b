// Two programs that run on any toolkit: npx tsx examples/portable/main.ts board|painter [tk|gtk3|gtk4|qt|wx|kivy]
import { buildBoard } from './board.js';
import { buildPainter } from './painter.js';
import { TOOLKITS } from './toolkits.js';

const [program, toolkit = 'tk'] = process.argv.slice(2);
if ((program !== 'board' && program !== 'painter') || !Object.hasOwn(TOOLKITS, toolkit)) {
  console.error(`Usage: main.ts board|painter [${Object.keys(TOOLKITS).join('|')}]`);
  process.exit(2);
}
const ui = await TOOLKITS[toolkit]!();
(program === 'board' ? buildBoard : buildPainter)(ui);
await ui.engine.run();
