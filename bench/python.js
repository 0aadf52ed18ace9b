// A call through the Python bridge, against the same call to a Python child process over a pipe.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { WxEngine } from 'async-gui/wx';
import { QUIET_DISPLAY, startXvfb } from '../test/support/xvfb.js';
import { alternate, median, spread, tableHead, tableRow } from './support/rounds.js';

const CALLS = 20_000;
const SERVER =
  'import json, operator, sys\nfor line in sys.stdin: print(json.dumps(operator.add(*json.loads(line))), flush=True)';

const { server, display } = await startXvfb();
Object.assign(process.env, QUIET_DISPLAY, { DISPLAY: display });
const engine = new WxEngine();
const operator = engine.python.import('operator');
const child = spawn(engine.python.executable, ['-c', SERVER], { stdio: ['pipe', 'pipe', 'inherit'] });
const lines = createInterface({ input: child.stdout });

const CONTENDERS = {
  bridge: (n) => operator.add(n, 1),
  async pipe(n) {
    child.stdin.write(`${JSON.stringify([n, 1])}\n`);
    return JSON.parse((await once(lines, 'line'))[0]);
  },
};

const runs = await alternate(Object.keys(CONTENDERS), 5, async (name) => {
  const began = performance.now();
  for (let n = 0; n < CALLS; n++)
    if ((await CONTENDERS[name](n)) !== n + 1) throw new Error('A wrong result.');
  return ((performance.now() - began) * 1000) / CALLS;
});
const cells = [runs.bridge, runs.pipe].map((times) => spread(times, (time) => time.toFixed(1)));
console.log(tableHead(['work', 'bridge, µs', 'pipe, µs', 'ratio']));
console.log(
  tableRow(['`operator.add(n, 1)`', ...cells, (median(runs.bridge) / median(runs.pipe)).toFixed(2)]),
);

child.stdin.end();
await engine.close();
process.once('exit', () => server.kill());
server.unref();
server.stdio[3].unref();
