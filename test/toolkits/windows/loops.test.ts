// Windows runs a loop of its own for each of these. The input that ends it comes from a job, so that must be running.
import { ProcessTask, sleep, Task, workerModule } from 'async-gui';
import { expect, test } from 'vitest';
import { call, driveMouse, rectangleOf, shownWindow, showWindow, tk } from '../../support/win32.js';

const work = workerModule(new URL('../../fixtures/work.js', import.meta.url));
const [IN_MOVE, IN_MENU, WM_CLOSE] = [2, 4, 0x10];

function isInLoop(flag) {
  const info = new Uint32Array(18);
  info[0] = info.byteLength;
  call('int GetGUIThreadInfo(uint, void *)', 0, info);
  return (info[1] & flag) !== 0;
}

const endMenu = () => call('int EndMenu()');

function* pressAt(x, y) {
  driveMouse('mousemove', x, y, 'mousedown', 1);
  yield* sleep(50);
}

const dialog = (command) => ({
  open: ({ tcl }) => void tcl.call('after', 0, [command, '-title', 'Native']),
  isOpen: () => shownWindow('Native'),
  close: () =>
    call('intptr_t SendMessageW(intptr_t, uint, uintptr_t, str16)', shownWindow('Native'), WM_CLOSE, 0, null),
});

const LOOPS = {
  'a menu of the menu bar is open': {
    *open({ tcl }) {
      yield* pressAt(
        ...['rootx', 'rooty'].map((edge, i) => Number(tcl.call('winfo', edge, '.')) + (i ? -8 : 12)),
      );
      driveMouse('mouseup', 1);
    },
    isOpen: () => isInLoop(IN_MENU),
    close: endMenu,
  },
  'a context menu is open': {
    open: ({ tcl }) => void tcl.eval('after 0 {tk_popup .bar.file 100 100}'),
    isOpen: () => isInLoop(IN_MENU),
    close: endMenu,
  },
  'the title bar is held': {
    *open(_, window) {
      const { middle, top } = rectangleOf(window);
      yield* pressAt(middle[0] - 20, top + 12);
      driveMouse('mousemove', middle[0], top + 30);
    },
    isOpen: () => isInLoop(IN_MOVE),
    close: () => driveMouse('mouseup', 1),
  },
  'tk_messageBox is open': dialog('tk_messageBox'),
  'tk_getOpenFile is open': dialog('tk_getOpenFile'),
};

test.each(Object.keys(LOOPS))('jobs get sleeps and results while %s', async (name) => {
  const { open, isOpen, close } = LOOPS[name];
  const engine = tk();
  engine.tcl.eval(`wm geometry . 300x200; . configure -menu [menu .bar]
    .bar add cascade -label File -menu [menu .bar.file -tearoff 0]; .bar.file add command -label One`);
  const window = await showWindow(engine);
  const large = 'x'.repeat(2_000_000);
  const seen = await engine.start(function* () {
    yield* open(engine, window) ?? [];
    while (!isOpen()) yield* sleep(10);
    let hasNodeRun = false;
    setImmediate(() => (hasNodeRun = true));
    yield* sleep(50);
    const results = yield [new Task(work.echo, 'thread'), new ProcessTask(work.echo, large)];
    const outcome = [results[0], results[1] === large, Boolean(isOpen()), hasNodeRun];
    close();
    return outcome;
  });
  expect(seen).toEqual(['thread', true, true, false]);
});
