// How long the test driver takes, in each toolkit. Each runs in a process of its own: npm run bench -- driver
import { execFileSync } from 'node:child_process';
import { Task } from 'async-gui';
import { drive, virtualDisplay } from 'async-gui/testing';
import { median, spread, tableHead, tableRow } from './support/rounds.js';

const TOOLKITS = { Tk: 'tk', 'GTK 3': 'gtk3', 'GTK 4': 'gtk4', Qt: 'qt', wx: 'wx', Kivy: 'kivy' };
const [TESTS, CLICKS, MOST_FOR_CLICK, MOST_FOR_TEST] = [11, 5, 30, 300];

async function timed(act) {
  const start = performance.now();
  await act();
  return performance.now() - start;
}

/** A small test makes an engine and a window, fills a field, clicks, waits for a worker's result, and closes. */
async function measure(name) {
  await virtualDisplay();
  const kit = await import(`../test/kits/${name}.js`);
  const [clicks, tests] = [[], []];
  const open = (handler) => {
    const engine = kit.createEngine();
    const window = kit.openWindow(engine, 'Bench');
    const show = (value) =>
      engine.toolkit.setProperty(window.button, /gtk|wx/.test(name) ? 'label' : 'text', `Got ${value}`);
    window.onClick(engine.async(() => handler(show)));
    return drive(engine);
  };
  const smallTest = async () => {
    const ui = open(function* (show) {
      show(yield* new Task(Math.max, 1, 2));
    });
    await ui.getByRole('textbox').fill('Zoë');
    await ui.getByRole('button').click();
    await ui.getByText('Got 2').waitFor();
    await ui.close();
  };
  for (let round = 0; round <= TESTS; round++) tests.push(await timed(smallTest));
  let count = 0;
  const ui = open((show) => show(++count));
  for (let click = 1; click <= TESTS * CLICKS; click++)
    clicks.push(
      await timed(() =>
        ui
          .getByRole('button')
          .click()
          .then(() => ui.getByText(`Got ${click}`).waitFor()),
      ),
    );
  await ui.close();
  return { clicks, tests: tests.slice(1) };
}

if (process.env.BENCH_TOOLKIT) console.log(JSON.stringify(await measure(process.env.BENCH_TOOLKIT)));
else {
  console.log(tableHead(['toolkit', 'a click with its wait, ms', 'a small test, ms']));
  for (const [label, name] of Object.entries(TOOLKITS)) {
    const options = { env: { ...process.env, BENCH_TOOLKIT: name }, stdio: ['ignore', 'pipe', 'inherit'] };
    const { clicks, tests } = JSON.parse(execFileSync(process.execPath, [import.meta.filename], options));
    console.log(tableRow([label, ...[clicks, tests].map((times) => spread(times, (ms) => ms.toFixed(0)))]));
    if (median(clicks) > MOST_FOR_CLICK || median(tests) > MOST_FOR_TEST) process.exitCode = 1;
  }
}
