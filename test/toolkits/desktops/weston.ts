// A Wayland desktop inside a window of the tests' display. Wayland tells nobody where a window is, so this looks.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { folderWith } from '../../support/project.js';
import { findWindow, mouseIn, xdotool } from '../../support/window.js';
import { XWindow } from '../../support/x11.js';

const TITLE = 'Weston Compositor - screen0';
const [WIDTH, HEIGHT, PANEL_WIDTH] = [1000, 600, 150];
const [BACKGROUND, PANEL, PAINT] = [0x004040, 0x404000, 0xff00ff];
const NO_X11 = { DISPLAY: undefined, GDK_BACKEND: undefined, QT_QPA_PLATFORM: undefined };
const hex = (colour) => `0xff${colour.toString(16).padStart(6, '0')}`;

// Weston puts a window anywhere but on its panel, so that leaves the pointer room on the right of each.
const CONFIG = `[core]
idle-time=0
[shell]
background-color=${hex(BACKGROUND)}
panel-color=${hex(PANEL)}
panel-position=right
startup-animation=none
close-animation=none
[input-method]
path=
`;

export async function startWeston() {
  const folder = folderWith({ 'weston.ini': CONFIG });
  const options = [`--config=${join(folder, 'weston.ini')}`, `--width=${WIDTH}`, `--height=${HEIGHT}`];
  const weston = spawn(
    'weston',
    ['--backend=x11-backend.so', '--use-pixman', '--socket=nested', ...options],
    {
      env: { ...process.env, XDG_RUNTIME_DIR: folder },
      stdio: 'ignore',
    },
  );
  const ended = new Promise((resolve) => weston.on('close', resolve));
  onTestFinished(() => (weston.kill(), ended));
  const screen = new XWindow(await findWindow(TITLE));
  onTestFinished(() => screen.disconnect());
  const mouse = mouseIn(TITLE);

  /** The box around the pixels beside the panel that match. */
  function find(matches) {
    const across = WIDTH - PANEL_WIDTH;
    const pixels = screen.pixels(across, HEIGHT);
    let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
    for (let index = 0; index < pixels.length; index++) {
      if (!matches(pixels[index])) continue;
      const [x, y] = [index % across, Math.floor(index / across)];
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
    }
    return right < 0 ? undefined : { x: left, y: top, width: right + 1 - left, height: bottom + 1 - top };
  }
  const findPaint = () => find((pixel) => pixel === PAINT);
  const findAnything = () => find((pixel) => pixel !== BACKGROUND);
  const poll = (look, message) => expect.poll(look, { message, interval: 25 });

  /** Moves the pointer onto the panel, and waits until Weston has drawn it there. */
  async function park(y) {
    await mouse.moveTo(WIDTH - 40, y);
    const lastPixels = () => screen.pixels(WIDTH, y + 8).slice(-50);
    await poll(() => lastPixels().some((pixel) => pixel !== PANEL), 'the pointer on the panel').toBe(true);
  }

  async function waitForNoWindow() {
    // An old picture may be empty only because a window is yet to be drawn. Two new ones show all that was sent.
    for (const y of [200, 400]) await park(y);
    await poll(findAnything, 'an empty desktop').toBeUndefined();
  }
  await poll(() => screen.pixels(WIDTH, HEIGHT).at(-1), "Weston's panel").toBe(PANEL);
  // It learns where the pointer is only when that comes into its window, and misses that while it starts.
  await xdotool('mousemove', 0, 0);
  await waitForNoWindow();

  let left, top;
  return {
    env: { ...NO_X11, WAYLAND_DISPLAY: 'nested', XDG_RUNTIME_DIR: folder },
    waitForNoWindow,
    waitFor: () => poll(findPaint, 'a window').toBeDefined(),
    /** Takes the window's corner from where the painted widget is seen, and where the program says that it is. */
    async aim(_, { x, y, width, height }) {
      let seen;
      await poll(() => (seen = findPaint()), 'the painted widget').toMatchObject({ width, height });
      [left, top] = [seen.x - x, seen.y - y];
    },
    press: (x, y) => mouse.press(left + x, top + y),
    moveTo: (x, y) => mouse.moveTo(left + x, top + y),
    release: mouse.release,
    /** Nothing says when a dialog is ready for keys, so it gets one until it goes. */
    async answerDialog(_, answer) {
      await poll(findAnything, 'a dialog').toBeDefined();
      const afterKey = () => xdotool('key', answer ? 'Return' : 'Escape').then(findAnything);
      await poll(afterKey, 'the dialog to go').toBeUndefined();
    },
  };
}
