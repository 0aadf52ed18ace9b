// An idle window's CPU use, and the time from a click to its handler, against a loop that polls every 4 ms.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import koffi from 'koffi';
import { QUIET_DISPLAY, startXvfb } from '../test/support/xvfb.js';
import { alternate, median, spread, tableHead, tableRow } from './support/rounds.js';

const ROUNDS = 5;
const IDLE_MS = 4000;
const CLICKS = 30;
const toolkits = process.argv.length > 2 ? process.argv.slice(2) : ['tk', 'gtk3', 'gtk4', 'qt', 'wx'];

const { server, display } = await startXvfb();
const env = { ...process.env, ...QUIET_DISPLAY, DISPLAY: display };

// The library behind xdotool, called from here so that starting a process is no part of the time.
const [x11, xtest] = [koffi.load('libX11.so.6'), koffi.load('libXtst.so.6')];
const connection = x11.func('void *XOpenDisplay(const char *)')(display);
const flush = x11.func('int XFlush(void *)');
const move = xtest.func('int XTestFakeMotionEvent(void *, int, int, int, ulong)');
const press = xtest.func('int XTestFakeButtonEvent(void *, uint, int, ulong)');

async function measure(toolkit, contender) {
  const child = fork(new URL('pump-window.js', import.meta.url), [toolkit, contender, String(IDLE_MS)], {
    env,
    execArgv: [],
  });
  const next = async () => (await once(child, 'message', { signal: AbortSignal.timeout(30_000) }))[0];
  move(connection, 0, 900, 800, 0);
  flush(connection);
  try {
    const cpu = await next();
    const delays = [];
    for (let i = 0; i < CLICKS; i++) {
      move(connection, 0, 40 + (i % 2) * 20, 18, 0);
      press(connection, 1, 1, 0);
      flush(connection);
      await setTimeout(25 + Math.random() * 8); // out of step with the polling
      const handled = next();
      const sent = process.hrtime.bigint();
      press(connection, 1, 0, 0);
      flush(connection);
      delays.push(Number(BigInt(await handled) - sent) / 1e6);
      await setTimeout(20);
    }
    return { cpu, delay: median(delays) };
  } finally {
    child.kill();
    await once(child, 'exit');
  }
}

function cell(runs, key, digits) {
  return spread(
    runs.map((run) => run[key]),
    (value) => value.toFixed(digits),
  );
}

console.log(`${cpus().length} cores, ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log(tableHead(['toolkit', 'idle CPU, %', 'polling', 'ratio', 'click, ms', 'polling', 'ratio']));
try {
  for (const toolkit of toolkits) {
    const runs = await alternate(['polling', 'engine'], ROUNDS, (contender) => measure(toolkit, contender));
    const ratio = (key) =>
      median(runs.engine.map((run) => run[key])) / median(runs.polling.map((run) => run[key]));
    const cpu = [
      cell(runs.engine, 'cpu', 3),
      cell(runs.polling, 'cpu', 2),
      `1/${Math.floor(1 / ratio('cpu'))}`,
    ];
    const delay = [cell(runs.engine, 'delay', 2), cell(runs.polling, 'delay', 2), ratio('delay').toFixed(2)];
    console.log(tableRow([toolkit, ...cpu, ...delay]));
    if (ratio('cpu') > 1 / 20 || ratio('delay') > 1) process.exitCode = 1;
  }
} finally {
  x11.func('int XCloseDisplay(void *)')(connection);
  server.kill();
}
