// What the window does, in any toolkit. Each toolkit's file only builds the widgets.
import { resolve } from 'node:path';
import { type Engine, folderDialog, type Job, messageDialog, saveFileDialog, sleep, Task } from 'async-gui';
import { writeReport } from './report.js';
import { findDuplicates, type Group, Scan } from './scan.js';
import { cellsOf, describe, headingsFor, LARGEST_WASTE_FIRST, sorted } from './text.js';

export const BUTTONS = { browse: 'Browse…', scan: 'Scan', cancel: 'Cancel', save: 'Save report…' };
export type ButtonName = keyof typeof BUTTONS;

export function makeButtons<Button>(make: (label: string) => Button): Record<ButtonName, Button> {
  return {
    browse: make(BUTTONS.browse),
    scan: make(BUTTONS.scan),
    cancel: make(BUTTONS.cancel),
    save: make(BUTTONS.save),
  };
}

/** What a toolkit's file provides. */
export interface Ui {
  readonly window: object;
  /** The field for the folder. */
  readonly entry: object;
  readonly buttons: Record<ButtonName, object>;
  enable(button: ButtonName, isEnabled: boolean): void;
  showStatus(text: string, fraction: number): void;
  showHeadings(titles: string[]): void;
  clearTable(): void;
  /** Sets the cells of the group's row, which it first adds at the end if need be, and adds paths beneath that. */
  showGroup(id: string, cells: string[], newPaths: string[]): void;
}

/** The table is filled for this long in each frame, in steps of this many paths. */
const [FILL_MS, FILL_STEP] = [8, 50];

/** Connects the buttons and starts the first scan. Gives the handlers for Return in the field, and for a heading. */
export function startApp(
  engine: Engine,
  ui: Ui,
): { scan(this: void): void; sortBy(this: void, column: number): void } {
  const { window: parent, entry } = ui;
  const folder = (): string => resolve(String(engine.toolkit.getProperty!(entry, 'text')));
  let scan = new Scan(folder());
  let order = LARGEST_WASTE_FIRST;
  let scanning: Job | undefined;
  /** How many of each group's paths are in the table, and the groups that have more. */
  const [shown, unshown] = [new Map<Group, number>(), new Set<Group>()];

  const draw = engine.async(
    function* () {
      do {
        yield* sleep(0);
        const deadline = performance.now() + FILL_MS;
        for (const group of unshown) {
          let count = shown.get(group) ?? 0;
          for (; count < group.paths.length && performance.now() < deadline; count += FILL_STEP)
            ui.showGroup(group.hash, cellsOf(group), group.paths.slice(count, count + FILL_STEP));
          shown.set(group, Math.min(count, group.paths.length));
          if (count < group.paths.length) break;
          unshown.delete(group);
        }
        if (scan.isRunning || unshown.size === 0) showState();
      } while (unshown.size > 0);
    },
    { overlap: 'drop' },
  );

  function showState(): void {
    ui.enable('cancel', scan.isRunning);
    ui.enable('save', !scan.isRunning && scan.groups.length > 0);
    ui.showStatus(describe(scan), scan.done / Math.max(1, scan.total));
  }

  function refill(): void {
    if (engine.closed) return;
    ui.clearTable();
    ui.showHeadings(headingsFor(order));
    for (const groups of [shown, unshown]) groups.clear();
    for (const group of sorted(scan.groups, order)) unshown.add(group);
    draw();
  }

  function startScan(): void {
    scanning?.cancel();
    scan = new Scan(folder());
    refill();
    // Groups are added as they are found, and sorted at the end, so that no row moves while it is being read.
    const showProgress = ({ isRunning }: Scan): void => (isRunning ? void draw() : refill());
    scanning = engine.start(findDuplicates(scan, { showGroup: (group) => unshown.add(group), showProgress }));
  }

  function* browse(): Generator<unknown, void> {
    const chosen = yield* folderDialog({ parent, title: 'Folder to scan', folder: folder() });
    if (!chosen) return;
    engine.toolkit.setProperty!(entry, 'text', chosen);
    startScan();
  }

  function* save(): Generator<unknown, void> {
    const { state, groups, folder: scanned } = scan;
    const name = state === 'done' ? 'duplicates.csv' : 'duplicates-incomplete.csv';
    const filters = [{ name: 'CSV table', extensions: ['csv'] }];
    const file = yield* saveFileDialog({ parent, title: 'Save report', name, filters });
    if (!file) return;
    try {
      yield* new Task(writeReport, file, scanned, sorted(groups, order));
      ui.showStatus(`Saved ${file}`, 1);
    } catch (error) {
      yield* messageDialog(`The report was not saved: ${(error as Error).message}`, {
        parent,
        title: 'Not saved',
        level: 'error',
      });
    }
  }

  const actions: Record<ButtonName, () => unknown> = {
    browse,
    scan: startScan,
    cancel: () => scanning?.cancel(),
    save,
  };
  for (const [name, action] of Object.entries(actions)) {
    const handler = engine.async(action, { overlap: 'drop' });
    engine.toolkit.listen!(ui.buttons[name as ButtonName], 'clicked', () => (handler(), false));
  }
  startScan();
  return {
    scan: startScan,
    sortBy(column) {
      // Names start from A, and numbers from the largest.
      order = { column, descending: column === order.column ? !order.descending : column > 0 };
      refill();
    },
  };
}
