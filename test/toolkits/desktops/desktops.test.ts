// Short runs on desktops where a program's points are not the screen's: Wayland, and X11 at a 2x scale.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { launch } from '../../support/project.js';
import { skipUnless } from '../../support/skip.js';
import { kitProject } from '../../support/toolkit-suite.js';
import { answerDialog, findWindow, mouseIn, works } from '../../support/window.js';
import { startWeston } from './weston.js';

const CHECKS = [
  'an idle window sleeps, and a click on it starts a task',
  "jobs get sleeps, frames, progress and results in a loop that is opened after a thread's result",
  "a time limit ends the wait for one of the library's dialogs in a loop",
  'a message waits to be dismissed, and a confirmation gives its answer',
  'a widget can be found from a point, and moved between containers',
  'a pointer is followed outside its widget and its window, until it comes up',
  'a card is dragged to a gap in another column, which is no click, and can be clicked there',
  'a card that is released outside the window goes home',
];

/** A program that kept to a scale of 1 would get each press at the wrong point. */
function doubledDesktop() {
  let mouse;
  return {
    env: { GDK_SCALE: '2', QT_SCALE_FACTOR: '2' },
    waitForNoWindow() {},
    waitFor: findWindow,
    aim: (title) => (mouse = mouseIn(title)),
    press: (x, y) => mouse.press(2 * x, 2 * y),
    moveTo: (x, y) => mouse.moveTo(2 * x, 2 * y),
    release: () => mouse.release(),
    answerDialog,
  };
}

/** Runs the program, and does on the desktop what it asks for. */
async function expectChecksToPass(toolkit, desktop, platform) {
  const folder = kitProject({ 'main.js': readFileSync(new URL('program.js', import.meta.url)) });
  const { child, ended } = launch(folder, ['main.js', toolkit, ...CHECKS], desktop.env, {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const serve = async ([deed, ...args]) => (await desktop[deed](...args), child.send('done'));
  const failed = new Promise((_, reject) => child.on('message', (request) => serve(request).catch(reject)));
  const { stderr, ...outcome } = await Promise.race([ended, failed]);
  // The checks show dialogs with no window behind them, which GTK remarks on.
  expect({ ...outcome, stderr: stderr.replace(/.*without a transient parent.*\n/g, '') }).toEqual({
    code: 0,
    stderr: '',
    stdout: [...CHECKS, platform, ''].join('\n'),
  });
}

describe.each([
  ['gtk4', 'GdkWaylandDisplay', 'GdkX11Display'],
  ['qt', 'wayland', 'xcb'],
])('%s', { timeout: 180_000 }, (toolkit, wayland, x11) => {
  test.runIf(works(toolkit))('works under Wayland', async () => {
    skipUnless(spawnSync('weston', ['--version']).status === 0, 'Weston');
    await expectChecksToPass(toolkit, await startWeston(), wayland);
  });

  test.runIf(works(toolkit))('works at a 2x scale', () => expectChecksToPass(toolkit, doubledDesktop(), x11));
});
