// What an idle Tk window costs under Wine, where it is polled: node bench/windows.js
import { installAndBuild } from '../scripts/setup.js';
import { startWine } from '../scripts/wine.js';

const PROGRAM = `
  import { setTimeout } from 'node:timers/promises';
  import { TkEngine } from 'async-gui/tk';
  const engine = new TkEngine();
  engine.root.create('ttk::button', { text: 'Idle' }).pack();
  void engine.run();
  await setTimeout(12_000);
  const percents = { 20: [], 4: [] };
  for (let round = 0; round < 5; round++) {
    for (const period of [20, 4]) {
      engine.poolTimeout = period;
      const [before, began] = [process.cpuUsage(), performance.now()];
      await setTimeout(4000);
      const { user, system } = process.cpuUsage(before);
      percents[period].push((user + system) / 10 / (performance.now() - began));
    }
  }
  for (const [period, list] of Object.entries(percents)) {
    const [least, , median, , most] = list.toSorted((a, b) => a - b).map((value) => value.toFixed(2));
    console.log('polled every', period, 'ms:', median, '% of a core (' + least, 'to', most + ')');
  }
  await engine.close();`;

installAndBuild();
const wine = await startWine();
process.exitCode = await wine.node(8, ['--input-type=module', '--eval', PROGRAM]).finally(wine.stop);
