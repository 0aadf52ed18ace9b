// Runs the named checks in one toolkit, and prints each name as it passes. Its parent has the mouse and the keyboard.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { event, Task } from 'async-gui';
import { conformanceChecks } from 'async-gui/testing';

const [toolkit, ...names] = process.argv.slice(2);
const kit = await import(`./kits/${toolkit}.js`);

async function ask(...request) {
  process.send(request);
  await once(process, 'message');
}

let windows = 0;

/** Opens a window of the kit's, with a mouse for it. The parent can find the widget that `pick` gives by its colour. */
function open(engine, how, pick) {
  const title = `Window ${process.pid}-${++windows}`;
  const ui = kit[how](engine, title);
  kit.paint(pick(ui), '#ff00ff');
  let aimed;
  async function aim() {
    await ask('waitFor', title);
    const bounds = engine.toolkit.boundsOf(pick(ui));
    await ask('aim', title, bounds);
    return bounds;
  }
  const mouse = {
    press: (x, y) => (aimed ??= aim()).then(() => ask('press', x, y)),
    moveTo: (x, y) => ask('moveTo', x, y),
    release: () => ask('release'),
    async click() {
      const { x, y, width, height } = await (aimed ??= aim());
      await mouse.press(Math.round(x + width / 2), Math.round(y + height / 2));
      await mouse.release();
    },
  };
  return { ...ui, ...mouse };
}

const harness = {
  createEngine: kit.createEngine,
  setTimer: kit.setTimer,
  createLoop: kit.createLoop,
  clickEvent: 'clicked',
  openWindow: (engine) => open(engine, 'openWindow', ({ button }) => button),
  openBoard: (engine) => open(engine, 'openBoard', ({ cards }) => cards[0]),
  answerDialog: (_, { kind, title }, answer) => ask('answerDialog', { kind, title }, answer),
};

const idleCheck = {
  name: 'an idle window sleeps, and a click on it starts a task',
  async run() {
    const engine = kit.createEngine();
    const { button, click } = harness.openWindow(engine);
    void engine.run();
    await Promise.all([engine.start(event(button, 'clicked')), click()]);
    let passes = 1;
    const { updateGui } = engine;
    engine.updateGui = () => (passes++, updateGui.call(engine));
    for (let tries = 0; passes > 0; tries++) {
      assert(tries < 100, 'The window never slept.');
      passes = 0;
      await setTimeout(300);
    }
    const job = engine.start(function* () {
      yield* event(button, 'clicked');
      return yield* new Task(() => 6 * 7);
    });
    await click();
    assert.equal(await job, 42);
    await engine.close();
  },
};

const checks = [...conformanceChecks(harness, { timeout: 30_000 }), idleCheck];
for (const name of names) {
  const check = checks.find((one) => one.name === name);
  assert(check, `No check is called "${name}".`);
  await check.run();
  await ask('waitForNoWindow');
  console.log(name);
}
console.log(kit.platform());
process.disconnect();
