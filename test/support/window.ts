import { execFile } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { TkEngine } from 'async-gui/tk';
import koffi from 'koffi';
import { expect, inject, onTestFinished, vi } from 'vitest';
import { track } from './engine.js';

export const works = (toolkit) => inject('toolkits').includes(toolkit);
export const hasTk = works('tk');

export async function xdotool(...args) {
  return (await promisify(execFile)('xdotool', args.map(String))).stdout.trim();
}

/** A running TkEngine that is closed after the test. */
export function tk(options = {}) {
  const engine = track((onError) => new TkEngine({ onError, ...options }));
  void engine.run();
  return engine;
}

/** Clicks the middle of a widget with the real pointer. */
export async function click({ tcl }, widget, button = 1) {
  const read = (what) => Number(tcl.call('winfo', what, widget));
  await expect.poll(() => read('viewable') === 1 && read('width') > 1).toBe(true);
  const [x, y] = [read('rootx') + (read('width') >> 1), read('rooty') + (read('height') >> 1)];
  await xdotool('mousemove', x, y, 'click', button);
}

/** A search by name cannot read the titles that SDL writes, so Kivy's window is asked for its own. */
async function findKivyWindow(title) {
  for (const id of (await xdotool('search', '--onlyvisible', '--classname', '^node$')).split('\n'))
    if ((await xdotool('getwindowname', id)) === title) return id;
  return '';
}

export async function findWindow(title) {
  const search = () =>
    xdotool('search', '--onlyvisible', '--name', `^${title}$`)
      .catch(() => findKivyWindow(title))
      .catch(() => '');
  let id;
  await expect.poll(async () => (id = await search()), { message: `a window named ${title}` }).not.toBe('');
  return id;
}

/** Clicks at a point of a window, which by default is on a kit's button. */
export async function clickIn(title, x = 40, y = 18) {
  const window = await findWindow(title);
  // A window is mapped a moment before its widgets are laid out, and nothing outside it tells when they are.
  await setTimeout(300);
  await xdotool('windowraise', window, 'mousemove', '--window', window, x, y, 'sleep', 0.03, 'click', 1);
}

/** Answers a dialog with the keyboard. */
export async function answerDialog({ kind, title }, answer) {
  const window = await findWindow(title);
  await xdotool('windowraise', window, 'windowfocus', window, 'mousemove', '--window', window, 2, 2);
  await setTimeout(300);
  if (typeof answer === 'string') {
    await xdotool('key', 'End', 'shift+Home');
    await xdotool('type', '--delay', 15, answer);
    await setTimeout(300);
  }
  await xdotool('key', answer ? 'Return' : kind === 'confirm' ? 'alt+n' : 'Escape');
}

/** Sends what a window manager sends for the close button. There is none under Xvfb. */
export async function closeWindow(title) {
  const window = BigInt(await findWindow(title));
  const x11 = koffi.load('libX11.so.6');
  const display = x11.func('void *XOpenDisplay(const char *)')(process.env.DISPLAY);
  const atom = (name) => BigInt(x11.func('ulong XInternAtom(void *, const char *, int)')(display, name, 0));
  const CLIENT_MESSAGE = 33n;
  const event = new BigInt64Array(24);
  event.set([CLIENT_MESSAGE, 0n, 0n, 0n, window, atom('WM_PROTOCOLS'), 32n, atom('WM_DELETE_WINDOW')]);
  x11.func('int XSendEvent(void *, ulong, int, long, void *)')(display, window, 0, 0, event);
  x11.func('int XCloseDisplay(void *)')(display);
}

/** The real mouse, at points of a window. The window may change its title after the first use. */
export function mouseIn(title, kit, engine) {
  let found;
  onTestFinished(() => xdotool('mouseup', 1));
  const moveTo = async (x, y, ...then) => {
    const window = await (found ??= findWindow(title).then(
      async (id) => (await xdotool('windowraise', id), id),
    ));
    await xdotool('mousemove', '--window', window, x, y, ...then);
  };
  const press = async (x, y) => {
    if (kit?.isSettled) await vi.waitUntil(() => kit.isSettled(engine), { timeout: 30_000, interval: 5 });
    await moveTo(x, y, 'mousedown', 1);
  };
  return { moveTo, press, release: () => xdotool('mouseup', 1) };
}
