// One contender of pump.js. It reports its idle CPU use, and then the time of each click.
import { setTimeout } from 'node:timers/promises';

const [toolkit, contender, idleMs] = process.argv.slice(2);
const kit = await import(`../test/kits/${toolkit}.js`);
const engine = kit.createEngine({ alwaysPoll: contender === 'polling' });
const { onClick } = kit.openWindow(engine, 'Benchmark');
const report = () => void process.send(String(process.hrtime.bigint()));

if (contender === 'engine') {
  onClick(engine.async(report));
  void engine.run();
} else {
  // The engine has only loaded the toolkit. This is the loop that one would write without it.
  onClick(report);
  setInterval(await bareLoop(), 4);
}

async function bareLoop() {
  if (toolkit === 'qt') return () => engine.mainApp.processEvents();
  if (toolkit === 'wx') {
    const loop = engine.python.import('wx').EventLoopBase.GetActive();
    const [pending, dispatch] = [loop.Pending, loop.Dispatch];
    return () => {
      while (pending()) dispatch();
    };
  }
  if (toolkit === 'tk')
    return () => {
      while (engine.tcl.doOneEvent());
    };
  const context = (await import('node-gtk')).default.require('GLib').MainContext.default();
  return () => {
    while (context.iteration(false));
  };
}

// Until start-up is over: V8 shrinks its heap some eight seconds in, and GTK stops blinking a cursor after ten.
await setTimeout(12_000);
const before = process.cpuUsage();
await setTimeout(Number(idleMs));
const { user, system } = process.cpuUsage(before);
process.send((user + system) / 10 / Number(idleMs));
